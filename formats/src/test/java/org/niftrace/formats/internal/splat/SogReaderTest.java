package org.niftrace.formats.internal.splat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;
import static org.niftrace.formats.internal.splat.SplatAssertions.recordOf;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.ReadScope;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.formats.internal.ply.PlyReader;

class SogReaderTest {
    /** Each level's value is a hundredth of it. */
    private static final String CODEBOOK = IntStream.range(0, 256)
            .mapToObj(level -> String.valueOf(level / 100.0))
            .collect(Collectors.joining(",", "\"codebook\": [", "]"));

    private static final String RANGE = "\"mins\": [0, 0, 0, -2], \"maxs\": [2.55, 2.55, 2.55, 3]";

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @ParameterizedTest
    @CsvSource({"1, 0.7311", "2, 0.6", "3, 0.5625"})
    void everyVersionIsDecoded(int version, double opacity) throws IOException {
        Splats splats = load(write(version, meta(version)));

        float logit = (float) Math.log(opacity / (1 - opacity));
        float[] expected = {
            (float) (1 - Math.E),
            (float) Math.expm1(2),
            0,
            0.1f,
            0.2f,
            0.3f,
            0.6f,
            0,
            0.8f,
            0,
            logit,
            0.4f,
            0.5f,
            0.6f,
            0.01f,
            0.02f,
            0.03f,
            0.04f,
            0.05f,
            0.06f,
            0.07f,
            0.08f,
            0.09f
        };
        assertThat(splats.count()).isEqualTo(1);
        assertThat(recordOf(splats, 0)).containsExactly(expected, within(4e-3f));
        assertThat(splats.mipFilter()).isZero();
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void aFolderItsIndexAndAnArchiveOfEitherAreTheSame() throws IOException {
        Path capture = write(2, meta(2));
        float[] expected = recordOf(load(capture), 0);

        for (Path same : List.of(
                capture.resolve("meta.json"),
                Files.write(folder.resolve("a.sog"), zip(capture, "")),
                Files.write(folder.resolve("b.sog"), zip(capture, "scan/")))) {
            assertThat(recordOf(load(same), 0)).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"antialias\": true", "\"model\": \"antialiased\""})
    void aFlagDeclaresAMipFilter(String flag) throws IOException {
        assertThat(load(write(2, meta(2).replace("\"count\"", flag + ", \"count\"")))
                        .mipFilter())
                .isEqualTo(Splats.USUAL_MIP_FILTER);
    }

    @Test
    void aLowestColorThatIsNullLiesOneStepBelowTheNext() throws IOException {
        Path capture = write(2, meta(2).replace("[0.0,", "[null,"));
        Bitmap.of(2, 1, new int[] {pixel(0, 50, 60, 153), 0}).savePng(capture.resolve("colors.png"));

        assertThat(recordOf(load(capture), 0)[11]).isCloseTo(0, within(1e-3f));
    }

    @Test
    void thePlaybotIsItsPly() {
        SplatAssertions.assertClose(
                PlyReader.read(SharedData.require("data/splats/playbot_31k.ply"), listener)
                        .object()
                        .splats(),
                load(SharedData.require("data/splats/playbot_31k.sog")),
                1e-6,
                1e-5);
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"count\": 1 | \"count\": 3 | 2 pixels, too few for 3 splats",
                "\"count\": 1 | \"count\": 30000000 | too few for 30000000 splats",
                "\"count\": 1 | \"count\": 2000000000 | over the limit",
                "\"count\": 1 | \"lodLevels\": 1 | streamed SOG",
                "\"version\": 2 | \"version\": 4 | SOG version 4",
                "quats.png | gone.png | gone.png",
                "palette.png | labels.png | fits no degree",
                "labels.png | high.png | of the palette of harmonics"
            })
    void aWrongIndexIsExplained(String valid, String wrong, String problem) throws IOException {
        Path capture = write(2, meta(2).replace(valid, wrong));

        assertRefused(() -> load(capture), problem);
        assertRefused(() -> load(Files.write(folder.resolve("a.sog"), zip(capture, ""))), problem);
    }

    @Test
    void anArchiveThatIsCutOrExpandsHugelyIsRefused() throws IOException {
        Path capture = write(2, meta(2));
        byte[] whole = zip(capture, "");
        Files.write(capture.resolve("low.png"), new byte[4 << 20]);

        assertRefused(
                () -> load(Files.write(folder.resolve("a.sog"), Arrays.copyOf(whole, whole.length - 30))), "cut off");
        assertRefused(() -> load(Files.write(folder.resolve("b.sog"), zip(capture, ""))), "too many for this archive");
    }

    @Test
    void aTinyImageThatClaimsMillionsOfPixelsIsRefused() throws IOException {
        Path capture = write(2, meta(2));
        ByteBuffer webp = ByteBuffer.allocate(28).order(ByteOrder.LITTLE_ENDIAN);
        webp.put("RIFF\u0014\0\0\0WEBPVP8L\b\0\0\0/".getBytes(StandardCharsets.US_ASCII))
                .putInt(4095 | (4095 << 14));
        Files.write(capture.resolve("low.png"), webp.array());

        assertRefused(() -> load(capture), "4096x4096 pixels are far more");
    }

    @Test
    @SuppressWarnings("try") // A scope works by being open.
    void anImageOutsideTheConfinedFolderIsRefused() throws IOException {
        Path capture = write(2, meta(2).replace("low.png", "../low.png"));
        Files.move(capture.resolve("low.png"), folder.resolve("low.png"));

        try (ReadScope scope = ReadScope.confinedTo(capture)) {
            assertRefused(() -> load(capture), "only files in");
        }
    }

    @Test
    void damagedFilesAreReadOrRefused() throws IOException {
        Path capture = write(2, meta(2));
        byte[] archive = zip(capture, "");
        for (int seed = 0; seed < 150; seed++) {
            DamagedFiles.assertReadOrRefused("a.sog", archive, seed, this::load);
            String index = meta(1 + seed % 3)
                    .replaceAll(
                            "(\\w+\\.png)",
                            Matcher.quoteReplacement(capture.toString().replace('\\', '/')) + "/$1");
            DamagedFiles.assertReadOrRefused("meta.json", index.getBytes(StandardCharsets.UTF_8), seed, this::load);
        }
    }

    private Splats load(Path path) {
        return SogReader.read(path, listener).object().splats();
    }

    private static String meta(int version) {
        return """
                {HEAD
                 "means": {"shape": [1, 3], "mins": [-1, 0, -1], "maxs": [1, 2, 4], "files": ["low.png", "high.png"]},
                 "scales": {LEVELS, "files": ["scales.png"]},
                 "quats": {"files": ["quats.png"]},
                 "sh0": {LEVELS, "files": ["colors.png"]},
                 "shN": {HIGHER, "files": ["palette.png", "labels.png"]}}
                """.replace("HEAD", version == 1 ? "" : "\"version\": " + version + ", \"count\": 1,")
                .replace("LEVELS", version == 1 ? RANGE : CODEBOOK)
                .replace("HIGHER", version == 1 ? "\"mins\": 0, \"maxs\": 2.55" : CODEBOOK);
    }

    /** One splat with the quaternion (w, x, y, z) = (0.6, 0, 0.8, 0), whose harmonics are entry 257 of the palette. */
    private Path write(int version, String meta) throws IOException {
        Path capture = Files.createDirectories(folder.resolve("capture"));
        Files.writeString(capture.resolve("meta.json"), meta);
        Map.of(
                        "low", pixel(0, 255, 0x33, 255),
                        "high", pixel(0, 255, 0x33, 255),
                        "scales", pixel(10, 20, 30, 255),
                        "quats", version == 3 ? pixel(128, 203, 128, 255) : pixel(236, 128, 128, 254),
                        "colors", pixel(40, 50, 60, 153),
                        "labels", pixel(1, 1, version == 3 ? 0 : 9, 255))
                .forEach(
                        (name, pixel) -> Bitmap.of(2, 1, new int[] {pixel, 0}).savePng(capture.resolve(name + ".png")));
        int[] palette = new int[192 * 5];
        IntStream.range(0, 3).forEach(at -> palette[192 * 4 + 3 + at] = pixel(3 * at + 1, 3 * at + 2, 3 * at + 3, 255));
        Bitmap.of(192, 5, palette).savePng(capture.resolve("palette.png"));
        return capture;
    }

    private static int pixel(int red, int green, int blue, int alpha) {
        return red | (green << 8) | (blue << 16) | (alpha << 24);
    }

    private static byte[] zip(Path capture, String prefix) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes);
                Stream<Path> files = Files.list(capture)) {
            for (Path file : files.sorted().toList()) {
                ZipEntry entry = new ZipEntry(prefix + file.getFileName());
                entry.setTime(0);
                zip.putNextEntry(entry);
                Files.copy(file, zip);
            }
        }
        return bytes.toByteArray();
    }
}
