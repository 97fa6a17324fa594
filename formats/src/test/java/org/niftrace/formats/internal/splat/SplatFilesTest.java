package org.niftrace.formats.internal.splat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;
import static org.niftrace.formats.internal.splat.SplatAssertions.recordOf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.formats.internal.ply.PlyReader;

class SplatFilesTest {
    private static final String ASCII =
            """
            ply
            format ascii 1.0
            element vertex 4
            property float opacity
            property float rot_3
            property float nx
            """ + properties("float", "x y z f_dc_0 f_dc_1 f_dc_2 scale_0 scale_1 scale_2 rot_0 rot_1 rot_2") + """
            end_header
            inf 4 0 1 2 3 0.1 0.2 0.3 -1 -2 -3 1 2 3
            0 0 0 nan 0 0 0 0 0 0 0 0 1 0 0
            0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
            -inf 0 0 0 0 0 0 0 0 0 0 -inf 1 0 0
            """;

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @Test
    void propertiesAreReadByNameAndBrokenSplatsAreCounted() throws IOException {
        Splats splats = load(Files.writeString(folder.resolve("a.ply"), ASCII));

        assertThat(splats.count()).isEqualTo(2);
        assertThat(recordOf(splats, 0))
                .containsExactly(1, 2, 3, -1, -2, -3, 1, 2, 3, 4, Float.POSITIVE_INFINITY, 0.1f, 0.2f, 0.3f);
        assertThat(listener.warnings).singleElement().asString().contains("dropped splats: 2");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void whatIsWrittenIsReadBitForBit(int degree) {
        Splats written = TestSplats.cloud(9, degree, 0.1);
        OutputFiles.write(folder.resolve("a.ply"), stream -> SplatPlyFormat.write(written, stream));

        assertThat(recordOf(load(folder.resolve("a.ply")), 8)).isEqualTo(recordOf(written, 8));
    }

    @Test
    void higherHarmonicsGoChannelByChannel() {
        assertThat(SplatPlyFormat.propertiesOf(1))
                .endsWith("f_rest_0 f_rest_3 f_rest_6 f_rest_1 f_rest_4 f_rest_7 f_rest_2 f_rest_5 f_rest_8"
                        .split(" ", -1));
    }

    @Test
    void aSplatFileHasPlainScalesAndBytes() throws IOException {
        byte[] content = new byte[32];
        ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        Stream.of(1f, 2f, 3f, 1f, (float) Math.E, 0f).forEach(bytes::putFloat);
        IntStream.of(255, 0, 51, 204, 192, 128, 0, 128).forEach(level -> bytes.put((byte) level));
        assertThat(recordOf(load(Files.write(folder.resolve("a.SPLAT"), content)), 0))
                .containsExactly(
                        new float[] {
                            1, 2, 3, 0, 1, Float.NEGATIVE_INFINITY, 0.5f, 0, -1, 0, 1.3863f, 1.7725f, -1.7725f, -1.0635f
                        },
                        within(1e-3f));
    }

    @Test
    void aCompressedFileMayHaveHarmonicsAndLackColourLimits() throws IOException {
        Splats splats = load(Files.writeString(folder.resolve("a.ply"), compressed()));

        assertThat(Arrays.copyOf(recordOf(splats, 0), 17))
                .containsExactly(
                        new float[] {
                            4,
                            0,
                            0,
                            -2,
                            -1,
                            -2,
                            0,
                            0,
                            1,
                            0,
                            Float.POSITIVE_INFINITY,
                            1.7725f,
                            -1.7725f,
                            -1.7725f,
                            -4,
                            0.0156f,
                            4
                        },
                        within(2e-3f));
    }

    @Test
    void theCompressedGuitarIsTheDecodedOne() {
        Splats packed = load(SharedData.require("data/splats/guitar.compressed.ply"));
        Splats plain = load(SharedData.require("data/splats/guitar.ply"));

        assertThat(packed.count()).isEqualTo(plain.count()).isEqualTo(90_854);
        assertThat(IntStream.range(0, 14 * plain.count())
                        .filter(at -> Math.abs(SplatRecord.valueOf(packed, at / 14, at % 14)
                                        - SplatRecord.valueOf(plain, at / 14, at % 14))
                                > 1e-4)
                        .count())
                .isZero();
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"opacity, alpha, lack the property opacity", "nx, f_rest_0, have 1 f_rest properties", "inf 4, nan 4, "
    })
    void aWrongFileIsNamed(String old, String replacement, String problem) throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.ply"), ASCII.replace(old, replacement).replace("-inf 0", "nan 0"));

        assertRefused(() -> load(file), problem == null ? "none of the file's splats" : problem);
    }

    @Test
    void damagedFilesAreReadOrRefused() throws IOException {
        for (int seed = 0; seed < 150; seed++) {
            byte[] valid = (seed % 2 == 0 ? ASCII : compressed()).getBytes(StandardCharsets.US_ASCII);
            DamagedFiles.assertReadOrRefused(
                    seed % 3 == 0 ? "a.splat" : "a.ply",
                    Arrays.copyOf(valid, seed % 3 == 0 ? 320 : valid.length),
                    seed,
                    this::load);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "SplatRenderMode: mip, 0.1",
        "postshot.anti_aliasing=1, 0.1",
        "postshot.anti_aliasing=0, 0",
        "SplatRenderMode: default, 0"
    })
    void aCommentDeclaresAMipFilter(String comment, float variance) throws IOException {
        for (String text : List.of(ASCII, compressed())) {
            String marked = text.replace("ascii 1.0\n", "ascii 1.0\ncomment " + comment + "\n");
            assertThat(load(Files.writeString(folder.resolve("a.ply"), marked)).mipFilter())
                    .isEqualTo(variance);
        }
    }

    @Test
    void theSmoothingFilterWidensASplatAndKeepsItsIntegral() throws IOException {
        double three = Math.log(3);
        Splats splats =
                load(plain("opacity filter_3D", "0 0 0 " + three + " " + three + " " + three + " 1 0 0 0 0 0 0 0 4"));

        assertThat(splats.mipFilter()).isEqualTo(Splats.USUAL_MIP_FILTER);
        assertThat(Math.exp(splats.logScale(0, 1))).isCloseTo(5, within(1e-5));
        assertThat(1 / (1 + Math.exp(-splats.opacityLogit(0)))).isCloseTo(0.5 * 27 / 125, within(1e-6));
    }

    @Test
    void aLinearOpacityIsClampedWithAWarning() throws IOException {
        Splats splats = load(plain("opacity_linear", "0 0 0 0 0 0 1 0 0 0 0 0 0 0.5", "0 0 0 0 0 0 1 0 0 0 0 0 0 1.3"));

        assertThat(splats.opacityLogit(0)).isCloseTo(0, within(1e-6f));
        assertThat(splats.opacityLogit(1)).isEqualTo(Float.POSITIVE_INFINITY);
        assertThat(listener.warnings).singleElement().asString().contains("1 splats have an opacity above 1");
    }

    @Test
    void surveyCoordinatesKeepTheirPrecision() throws IOException {
        String rest = " 0 0 -5 -5 -5 1 0 0 0 0 0 0 2";
        Instance placed =
                PlyReader.read(plain("opacity", "5000000.11" + rest, "nan" + rest, "5000000.14" + rest), listener);

        assertThat(placed.transform().m30() + placed.object().splats().position(0, 0))
                .isCloseTo(5000000.11, within(1e-6));
        assertThat(placed.transform().m30() + placed.object().splats().position(1, 0))
                .isCloseTo(5000000.14, within(1e-6));
    }

    private Path plain(String lastProperties, String... rows) throws IOException {
        return Files.writeString(
                folder.resolve("a.ply"),
                "ply\nformat ascii 1.0\nelement vertex " + rows.length + "\n"
                        + properties(
                                "double",
                                "x y z scale_0 scale_1 scale_2 rot_0 rot_1 rot_2 rot_3 f_dc_0 f_dc_1 f_dc_2 "
                                        + lastProperties)
                        + "end_header\n" + String.join("\n", rows) + "\n");
    }

    private static String compressed() {
        return "ply\nformat ascii 1.0\nelement chunk 1\n"
                + properties(
                        "float",
                        "min_x min_y min_z max_x max_y max_z min_scale_x min_scale_y min_scale_z max_scale_x max_scale_y max_scale_z")
                + "element vertex 1\n"
                + properties("uint", "packed_position packed_rotation packed_scale packed_color")
                + "element sh 1\n"
                + properties(
                        "uchar", "f_rest_0 f_rest_1 f_rest_2 f_rest_3 f_rest_4 f_rest_5 f_rest_6 f_rest_7 f_rest_8")
                + "end_header\n0 0 0 4 4 4 -2 -2 -2 -1 -1 -1\n"
                + (2047L << 21) + " " + (2L << 30 | 512 << 20 | 512 << 10 | 512) + " " + (1023 << 11) + " "
                + 0xFF0000FFL
                + "\n0 1 2 128 4 5 255 7 8\n";
    }

    private static String properties(String type, String names) {
        return Stream.of(names.split(" ", -1))
                .map(name -> "property " + type + " " + name + "\n")
                .collect(Collectors.joining());
    }

    private Splats load(Path file) {
        Instance read =
                file.toString().endsWith(".ply") ? PlyReader.read(file, listener) : DotSplatReader.read(file, listener);
        return read.object().splats();
    }
}
