package org.niftrace.formats.internal.splat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;
import static org.niftrace.formats.internal.splat.SplatAssertions.recordOf;

import io.airlift.compress.zstd.ZstdCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.formats.internal.ply.PlyReader;

class SpzReaderTest {
    private static final int COUNT_OFFSET = 8;
    private static final int[] NO_EXTENSIONS = {};

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void everyVersionIsTurnedToThePlyAxes(int version) throws IOException {
        Splats splats = load(file(version, 1, 0, NO_EXTENSIONS));

        float[] expected = {
            1.5f,
            2,
            -0.25f,
            -10,
            -2,
            0,
            0.8f,
            0,
            -0.6f,
            0,
            (float) Math.log(4),
            3.3333f,
            -3.3333f,
            -2,
            -0.5f,
            -0.5f,
            -0.5f,
            -0.5f,
            -0.5f,
            -0.5f,
            0.5f,
            0.5f,
            0.5f
        };
        assertThat(recordOf(splats, 0)).containsExactly(expected, within(6e-3f));
        assertThat(splats.mipFilter()).isZero();
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void harmonicsThatAreOddInYAndZTogetherOrInNeitherKeepTheirSign() throws IOException {
        Splats splats = load(file(4, 4, SpzHeader.ANTIALIASED, NO_EXTENSIONS));

        // The polynomials are y, z, x; xy, yz, zz, xz, xx - yy; and y, xyz, y, z, x, z, x times even ones.
        assertThat(IntStream.range(1, 16).map(harmonic -> Math.round(2 * splats.harmonic(0, harmonic, 1))))
                .containsExactly(-1, -1, 1, -1, 1, 1, -1, 1, -1, 1, -1, -1, 1, -1, 1);
        assertThat(splats.mipFilter()).isEqualTo(Splats.USUAL_MIP_FILTER);
        assertThat(listener.warnings).singleElement().asString().contains("above degree 3");
    }

    @ParameterizedTest
    @CsvSource({
        "3, 6, 1.5, -2, 0.25, 0.6",
        "4, 6, 1.5, -2, 0.25, 0.6",
        "4, 7, -1.5, 2, 0.25, -0.6",
        "4, 8, 1.5, 2, 0.25, 0.6"
    })
    void anExtensionNamesOtherAxes(int version, int system, float x, float y, float z, float turn) throws IOException {
        Splats splats =
                load(file(version, 0, SpzHeader.HAS_EXTENSIONS, new int[] {0xADBE0002, 0, 0xADBE0003, 4, system}));

        assertThat(Arrays.copyOf(recordOf(splats, 0), 3)).containsExactly(x, y, z);
        assertThat(splats.rotation(0, 2)).isCloseTo(turn, within(2e-3f));
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void whatIsNotUnderstoodIsAWarning() throws IOException {
        load(file(4, 0, SpzHeader.HAS_EXTENSIONS | 0x80, new int[] {0x12340001, 4, 0, 0xADBE0003, 4, 12}));

        assertThat(String.join("\n", listener.warnings))
                .contains("unknown flags", "extensions 12340001", "coordinate system 12");
    }

    @ParameterizedTest
    @ValueSource(strings = {"playbot_31k.spz", "playbot_31k_v3.spz"})
    void thePlaybotIsItsPly(String name) {
        Splats found = SpzReader.read(SharedData.require("data/splats/" + name), listener)
                .object()
                .splats();
        Splats plain = PlyReader.read(SharedData.require("data/splats/playbot_31k.ply"), listener)
                .object()
                .splats();

        // The format holds no harmonic beyond 1, and no colour beyond 10 / 3.
        Splats.Builder clamped = Splats.builder(plain.degree());
        for (int splat = 0; splat < plain.count(); splat++) {
            float[] record = recordOf(plain, splat);
            for (int at = SplatRecord.HARMONICS; at < record.length; at++) {
                float limit = at < SplatRecord.sizeOf(0) ? 10 / 3f : 1;
                record[at] = Math.max(-limit, Math.min(limit, record[at]));
            }
            clamped.add(record);
        }
        SplatAssertions.assertClose(clamped.build(), found, 0x1p-12, 0.07);
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4})
    void aFileCutAnywhereIsRefused(int version) throws IOException {
        byte[] whole = file(version, 1, 0, NO_EXTENSIONS);
        for (int length = 1; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertRefused(() -> load(cut), "cut off");
        }
    }

    @ParameterizedTest
    @CsvSource({"-1, over the limit", "30000000, too few for 30000000 splats", "2, table of contents", "0, no splats"})
    void aWrongCountIsRefused(int count, String problem) throws IOException {
        byte[] bytes = file(4, 0, 0, NO_EXTENSIONS);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(COUNT_OFFSET, count);

        assertRefused(() -> load(bytes), problem);
    }

    @Test
    void aSmallFileThatExpandsHugelyIsRefused() throws IOException {
        byte[] bomb = gzip(Arrays.copyOf(unpacked(3, 0, 0, NO_EXTENSIONS), 4 << 20));

        assertRefused(() -> load(bomb), "far more data follows");
        assertRefused(() -> load(file(5, 0, 0, NO_EXTENSIONS)), "SPZ version 5");
    }

    @Test
    void damagedFilesAreReadOrRefused() throws IOException {
        int[] extensions = {0xADBE0003, 4, 6};
        SplittableRandom random = new SplittableRandom(1);
        for (int seed = 0; seed < 200; seed++) {
            DamagedFiles.assertReadOrRefused(
                    "a.spz", file(3 + seed % 2, 3, 2, extensions), seed, file -> SpzReader.read(file, listener));
            // Damage under the checksum reaches the header and the values.
            byte[] inner = unpacked(1 + seed % 3, 1, 2, extensions);
            inner[random.nextInt(inner.length)] = (byte) random.nextInt(256);
            DamagedFiles.assertReadOrRefused("a.spz", gzip(inner), file -> SpzReader.read(file, listener));
        }
    }

    private Splats load(byte[] bytes) throws IOException {
        return SpzReader.read(Files.write(folder.resolve("a.spz"), bytes), listener)
                .object()
                .splats();
    }

    /** One splat at (1.5, -2, 0.25), with the quaternion (x, y, z, w) = (0, 0.6, 0, 0.8) and higher harmonics of 0.5. */
    private static List<byte[]> streams(int version, int degree) {
        byte[] harmonics = new byte[3 * (SplatRecord.coefficientsOf(degree) - 1)];
        Arrays.fill(harmonics, (byte) 192);
        int smallestThree = (3 << 30) | ((int) Math.round(0.6 * Math.sqrt(2) * 511) << 10);
        return Stream.of(
                        version == 1 ? bytes(0, 0x3E, 0, 0xC0, 0, 0x34) : bytes(0, 0x18, 0, 0, 0xE0, 0xFF, 0, 4, 0),
                        bytes(204),
                        bytes(255, 0, 51),
                        bytes(0, 128, 160),
                        version < 3 ? bytes(128, 204, 128) : written(buffer(4).putInt(smallestThree)),
                        harmonics)
                .filter(stream -> stream.length > 0)
                .toList();
    }

    private static byte[] file(int version, int degree, int flags, int[] extensions) throws IOException {
        if (version < 4) {
            return gzip(unpacked(version, degree, flags, extensions));
        }
        List<byte[]> streams = streams(version, degree);
        ByteBuffer file = header(version, degree, flags)
                .put((byte) streams.size())
                .putInt(32 + 4 * extensions.length)
                .put(new byte[12]);
        Arrays.stream(extensions).forEach(file::putInt);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (byte[] stream : streams) {
            byte[] room = new byte[1024];
            int length = new ZstdCompressor().compress(stream, 0, stream.length, room, 0, room.length);
            packed.write(room, 0, length);
            file.putLong(length).putLong(stream.length);
        }
        file.put(packed.toByteArray());
        return written(file);
    }

    private static byte[] unpacked(int version, int degree, int flags, int[] extensions) {
        ByteBuffer content = header(version, degree, flags).put((byte) 0);
        streams(version, degree).forEach(content::put);
        Arrays.stream(extensions).forEach(content::putInt);
        return written(content);
    }

    private static ByteBuffer header(int version, int degree, int flags) {
        return buffer(1024)
                .put(bytes('N', 'G', 'S', 'P'))
                .putInt(version)
                .putInt(1)
                .put(bytes(degree, 12, flags));
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream stream = new GZIPOutputStream(packed)) {
            stream.write(content);
        }
        return packed.toByteArray();
    }

    private static byte[] written(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.position()];
        buffer.get(0, bytes);
        return bytes;
    }

    private static ByteBuffer buffer(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] bytes(int... levels) {
        ByteBuffer bytes = buffer(levels.length);
        Arrays.stream(levels).forEach(level -> bytes.put((byte) level));
        return written(bytes);
    }
}
