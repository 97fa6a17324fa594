package org.niftrace.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.DamagedFiles;

class RadianceDecoderTest {
    /** The exponent with which a mantissa is its own value. */
    private static final int UNIT = 136;

    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 8, 300, 32_768})
    void readsWhatWeWriteAtAnyWidth(int width, @TempDir Path folder) {
        float[] values = new float[Image.CHANNELS * width * 2];
        for (int index = 0; index < values.length; index++) {
            values[index] = index < values.length / 2 ? 128 + index % 101 : 130;
        }
        Image.of(width, 2, values).save(folder.resolve("a.hdr"));

        assertThat(Image.load(folder.resolve("a.hdr")).toArray()).isEqualTo(values);
    }

    @ParameterizedTest
    @CsvSource({
        "-Y 2 +X 3, 3, 123456", "-Y 2 -X 3, 3, 321654", "+Y 2 +X 3, 3, 456123", "+Y 2 -X 3, 3, 654321",
        "+X 2 -Y 3, 2, 142536", "+X 2 +Y 3, 2, 362514", "-X 2 -Y 3, 2, 415263", "-X 2 +Y 3, 2, 635241"
    })
    void followsEachOrientation(String resolution, int width, String redsFromTheTopLeft) {
        int[] pixels = IntStream.rangeClosed(1, 6)
                .flatMap(red -> IntStream.of(red, 0, 128, UNIT))
                .toArray();

        Image image = decode(file("", resolution, pixels));

        assertThat(image.width()).isEqualTo(width);
        assertThat(IntStream.range(0, 6).map(pixel -> '0' + (int) image.get(pixel % width, pixel / width, 0)))
                .isEqualTo(redsFromTheTopLeft.chars().boxed().toList());
    }

    @Test
    void readsOldRunsWhoseCountTakesTwoBytes() {
        Image image = decode(oldRuns());

        assertThat(List.of(image.get(0, 0, 0), image.get(258, 0, 0), image.get(259, 0, 0), image.get(259, 1, 0)))
                .containsExactly(200f, 200f, 65f, 65f);
    }

    @Test
    void undoesExposuresButNotThoseOfQuotedHeaders() {
        String header = "EXPOSURE=2\n\tEXPOSURE=100\nEXPOSURE= 4e0\r\nCOLORCORR=1 2 0.5\n";

        assertThat(decode(file(header, "-Y 1 +X 1", 128, 128, 128, UNIT)).toArray())
                .containsExactly(16, 8, 32);
        assertThat(warnings).isEmpty();
    }

    @Test
    void warnsOfAnExposureThatCannotBeUndone() {
        assertThat(decode(file("EXPOSURE=0\n", "-Y 1 +X 1", 128, 128, 128, UNIT))
                        .toArray())
                .containsOnly(128);
        assertThat(warnings).singleElement().asString().contains("EXPOSURE=0");
    }

    @Test
    void refusesWhatItCannotReadRight() {
        assertRefused(() -> decode(file("FORMAT=32-bit_rle_xyze\n", "-Y 1 +X 1", 9, 9, 9, UNIT)), "save it as RGBE");
        assertRefused(() -> decode(file("", "-Y 1 +Y 1", 9, 9, 9, UNIT)), "header is cut off or corrupt");
        assertRefused(() -> decode(file("", "-Y 1 +X 2", 9, 9, 9, UNIT, 1, 1, 1, 2)), "does not fit its line");
        assertRefused(() -> decode(file("", "-Y 2 +X 1", 9, 9, 9, UNIT)), "cut off");
    }

    @Property(tries = 400, seed = "1")
    void survivesDamage(@ForAll long seed, @ForAll boolean old) throws IOException {
        byte[] runs = file("", "-Y 1 +X 8", 2, 2, 0, 8, 136, 9, 2, 5, 6, 134, 7, 136, 200, 136, UNIT);
        DamagedFiles.assertReadOrRefused("a.hdr", old ? oldRuns() : runs, seed, Bitmap::load);
    }

    private static byte[] oldRuns() {
        return file(
                "",
                "-Y 2 +X 260",
                200,
                0,
                0,
                UNIT,
                1,
                1,
                1,
                2,
                1,
                1,
                1,
                1,
                130,
                0,
                0,
                UNIT - 1,
                1,
                1,
                1,
                4,
                1,
                1,
                1,
                1);
    }

    private Image decode(byte[] bytes) {
        return new EncodedImage("a.hdr", bytes, warnings::add).toImage();
    }

    private static byte[] file(String header, String resolution, int... data) {
        return ("#?RADIANCE\n" + header + "\n" + resolution + "\n" + new String(data, 0, data.length))
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}
