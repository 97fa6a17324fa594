package org.niftrace.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.SharedData;

/** The fixtures are cwebp's encodings of {@link #ramps}, with the options that their folder's README gives. */
class WebpDecoderTest {
    private static final int WIDTH = 37;
    private static final int HEIGHT = 22;
    private static final List<String> ALL = List.of("lossless", "lossy", "lossy-raw-alpha");

    @ParameterizedTest
    @CsvSource({"lossless, 0", "lossy, 8", "lossy-raw-alpha, 8"})
    void showsThePictureWithItsExactAlpha(String name, int maxError) throws IOException {
        Bitmap bitmap = decode(fixture(name));

        assertThat(List.of(bitmap.width(), bitmap.height())).containsExactly(WIDTH, HEIGHT);
        for (int index = 0; index < WIDTH * HEIGHT; index++) {
            int[] expected = ramps(index % WIDTH, index / WIDTH);
            for (int channel = 0; channel < Bitmap.CHANNELS; channel++) {
                assertThat((bitmap.word(index) >>> (Byte.SIZE * channel)) & 0xFF)
                        .isCloseTo(expected[channel], within(channel == 3 ? 0 : maxError));
            }
        }
    }

    /** Every stored difference is 1, so each filter counts steps from the top left corner. */
    @ParameterizedTest
    @CsvSource({"0, 1", "1, 9", "2, 9", "3, 24"})
    void undoesTheAlphaFilters(int filter, int atFiveThree) throws IOException {
        byte[] bytes = fixture("lossy-raw-alpha");
        int chunk = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("ALPH") + 8;
        bytes[chunk] = (byte) (filter << 2);
        Arrays.fill(bytes, chunk + 1, chunk + 1 + WIDTH * HEIGHT, (byte) 1);

        assertThat(decode(bytes).get(5, 3) >>> 24).isEqualTo(atFiveThree);
    }

    @Test
    void readsOneColourFromAFewBytesAsAnImageToo() throws IOException {
        Image image = new EncodedImage("a.webp", fixture("plain"), Assertions::fail).toImage();

        assertThat(image.get(511, 511, 0)).isEqualTo(Srgb.decodeByte(128));
    }

    @Test
    void refusesWhatIsCutOffOrTooLarge() throws IOException {
        for (String name : ALL) {
            byte[] whole = fixture(name);
            assertRefused(() -> decode(Arrays.copyOf(whole, whole.length - 1)), "cut off after");
        }
        byte[] huge = ByteBuffer.wrap(fixture("plain"))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(21, (1 << 28) - 1)
                .array();
        assertRefused(() -> decode(huge), "too short for 16384x16384");
    }

    @Property(tries = 300, seed = "1")
    void survivesChangedBytes(@ForAll long seed) throws IOException {
        byte[] valid = fixture(ALL.get(Math.floorMod(seed, ALL.size())));
        DamagedFiles.assertReadOrRefused("a.webp", DamagedFiles.withChangedBytes(valid, seed), Bitmap::load);
    }

    private static int[] ramps(int x, int y) {
        return new int[] {20 + 4 * x, 200 - 3 * y, 90 + x + y, 1 + x * y % 255};
    }

    private static Bitmap decode(byte[] bytes) {
        return new EncodedImage("a.webp", bytes, Assertions::fail).toBitmap();
    }

    private static byte[] fixture(String name) throws IOException {
        return Files.readAllBytes(
                SharedData.projectRoot().resolve("formats/src/test/resources/webp/" + name + ".webp"));
    }
}
