package org.niftrace.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.SharedData;

/** Files come from libktx's encoder, and its transcoder is the reference for ours. */
class Ktx2DecoderTest {
    private static final int WIDTH = 45;
    private static final int HEIGHT = 26;
    private static final byte[] ETC1S =
            Ktx2File.of(WIDTH, HEIGHT, Ktx2DecoderTest::waves).encode(false);
    private static final byte[] UASTC =
            Ktx2File.of(WIDTH, HEIGHT, Ktx2DecoderTest::waves).zstd().encode(true);

    @ParameterizedTest
    @CsvSource({"false, false, 6", "true, false, 2", "true, true, 2"})
    void showsThePictureWithItsAlpha(boolean uastc, boolean zstd, double maxMeanError) {
        Ktx2File file = Ktx2File.of(WIDTH, HEIGHT, Ktx2DecoderTest::waves);

        Bitmap bitmap = decode((zstd ? file.zstd() : file).encode(uastc));

        for (int shift : new int[] {0, 8, 16, 24}) {
            double error = IntStream.range(0, WIDTH * HEIGHT)
                    .map(index -> Math.abs((bitmap.word(index) >>> shift & 0xFF)
                            - (waves(index % WIDTH, index / WIDTH) >>> shift & 0xFF)))
                    .average()
                    .orElseThrow();
            assertThat(error).isLessThan(maxMeanError);
        }
    }

    @Test
    void etc1sHasTheBitsThatLibktxGives() {
        Random random = new Random(1);
        assertSameAsLibktx(ETC1S);
        assertSameAsLibktx(Ktx2File.of(64, 64, (x, y) -> random.nextInt()).encode(false));
        assertSameAsLibktx(Ktx2File.of(3, 1, (x, y) -> 0xFF102030).encode(false));
        assertSameAsLibktx(Ktx2File.of(256, 64, (x, y) -> 0xFF000000 | 0x010101 * (y < 40 ? 90 : x))
                .encode(false));
    }

    @ParameterizedTest
    @ValueSource(strings = {"base_emissive", "grill_basecolor-alpha"})
    void soHaveRealFilesWithMips(String name) throws IOException {
        assertSameAsLibktx(Files.readAllBytes(
                SharedData.require("data/gltf/StainedGlassLamp-KTX2/StainedGlassLamp_" + name + ".ktx2")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoChannelsAreANormal(boolean uastc) {
        Bitmap bitmap = decode(Ktx2File.of(4, 4, (x, y) -> 204 | 128 << 8)
                .linear()
                .twoChannels()
                .encode(uastc));

        assertThat(new float[] {
                    bitmap.channel(1, 1, 0), bitmap.channel(1, 1, 1), bitmap.channel(1, 1, 2), bitmap.channel(1, 1, 3)
                })
                .containsExactly(new float[] {0.8f, 0.5f, 0.9f, 1}, within(0.015f));
    }

    @Test
    void anImageFollowsTheTransferFunction() {
        Ktx2File gray = Ktx2File.of(4, 4, (x, y) -> 0xFF333333);

        assertThat(encoded(gray.encode(true)).toImage().toArray()).containsOnly(Srgb.decode(0.2f));
        assertThat(encoded(gray.linear().encode(true)).toImage().toArray()).containsOnly(0.2f);
    }

    @Test
    void followsOrientationAndSwizzle() {
        Ktx2File file = Ktx2File.of(8, 8, (x, y) -> x < 4 && y < 4 ? 0x40302010 : 0)
                .with("KTXorientation", "ru")
                .with("KTXswizzle", "bg01");

        assertThat(decode(file.encode(true)).get(0, 7)).isEqualTo(0xFF002030);
    }

    @Test
    void refusesWhatIsCutOffOrTooLarge() {
        for (byte[] whole : List.of(ETC1S, UASTC)) {
            for (int length = whole.length - 1; length > 12; length -= 13) {
                byte[] cut = Arrays.copyOf(whole, length);
                assertRefused(() -> decode(cut), "cut off");
            }
            ByteBuffer huge = ByteBuffer.wrap(whole.clone()).order(ByteOrder.LITTLE_ENDIAN);
            assertRefused(
                    () -> decode(huge.putInt(20, 16_000).putInt(24, 16_000).array()), "too short for 16000x16000");
            assertRefused(() -> decode(huge.putInt(36, 6).array()), "cube maps are not supported");
        }
    }

    @Property(tries = 500, seed = "1")
    void survivesChangedBytes(@ForAll long seed, @ForAll boolean uastc) throws IOException {
        DamagedFiles.assertReadOrRefused(
                "a.ktx2", DamagedFiles.withChangedBytes(uastc ? UASTC : ETC1S, seed), Bitmap::load);
    }

    private static void assertSameAsLibktx(byte[] file) {
        Bitmap bitmap = decode(file);
        int[] texels = IntStream.range(0, bitmap.wordCount()).map(bitmap::word).toArray();

        assertThat(Arrays.mismatch(texels, Ktx2File.transcode(file))).isEqualTo(-1);
    }

    private static int waves(int x, int y) {
        int light = (int) (60 + 50 * Math.sin(0.2 * x + 0.1 * y));
        return (light + 100) | (light + y) << 8 | light << 16 | (255 - 2 * light) << 24;
    }

    private static Bitmap decode(byte[] bytes) {
        return encoded(bytes).toBitmap();
    }

    private static EncodedImage encoded(byte[] bytes) {
        return new EncodedImage("a.ktx2", bytes, Assertions::fail);
    }
}
