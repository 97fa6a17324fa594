package org.niftrace.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.SharedData;

class ImageFileTest {
    private static final int WIDTH = 21;
    private static final int HEIGHT = 18;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"exr,0", "pfm,0", "hdr,0.004", "PNG,0.005", "jpg,0.04", "jpeg,0.04"})
    void loadsWhatItSaves(String extension, float tolerance) {
        Image loaded = Image.load(save(gradient(), extension));
        assertThat(loaded.width()).isEqualTo(WIDTH);
        assertThat(loaded.toArray()).containsExactly(gradient().toArray(), within(tolerance));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exr", "pfm"})
    void floatFormatsKeepEveryValue(String extension) {
        float[] values = {-2, 1e30f, Float.MIN_VALUE, Float.NaN, Float.POSITIVE_INFINITY, 1 / 3f};
        assertThat(Image.load(save(Image.of(1, 2, values), extension)).toArray())
                .isEqualTo(values);
    }

    @Test
    void narrowFormatsClamp() throws IOException {
        Image image = Image.of(2, 1, new float[] {-1, 64, Float.NaN, 0.5f, 0.5f, 0.5f});
        BufferedImage png = ImageIO.read(save(image, "png").toFile());
        assertThat(png.getRGB(0, 0)).isEqualTo(0xFF00FF00);
        assertThat(png.getRGB(1, 0)).isEqualTo(0xFFBCBCBC);
        assertThat(Image.load(save(image, "hdr")).toArray()).containsExactly(0, 64, 0, 0.5f, 0.5f, 0.5f);
    }

    @Test
    void sixteenBitPngKeepsItsPrecision() throws IOException {
        BufferedImage gray = new BufferedImage(1, 1, BufferedImage.TYPE_USHORT_GRAY);
        gray.getRaster().setSample(0, 0, 0, 40_001);
        assertThat(Image.load(write(gray, "png")).toArray()).containsOnly(Srgb.decode(40_001 / 65_535f));
    }

    @ParameterizedTest
    @CsvSource({"40001, UINT16", "32896, UINT8"})
    void sixteenBitTexturesKeepTheBitsThatTheyUse(int level, Bitmap.Depth depth) throws IOException {
        BufferedImage gray = new BufferedImage(1, 1, BufferedImage.TYPE_USHORT_GRAY);
        gray.getRaster().setSample(0, 0, 0, level);
        byte[] pgm =
                ("P5 1 1 65535\n" + (char) (level >> 8) + (char) (level & 0xFF)).getBytes(StandardCharsets.ISO_8859_1);

        for (Path file : List.of(write(gray, "png"), Files.write(folder.resolve("a.pgm"), pgm))) {
            Bitmap bitmap = Bitmap.load(file);
            assertThat(bitmap.depth()).isEqualTo(depth);
            assertThat(bitmap.channel(0, 0, 1)).as("%s", file).isEqualTo(level / 65_535f);
            assertThat(bitmap.channel(0, 0, 3)).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"15, 5", "1023, 341"})
    void pnmLevelsAreSharesOfTheMaximum(int maximum, int third) throws IOException {
        String sample = (maximum > 255 ? String.valueOf((char) (third >> 8)) : "") + (char) (third & 0xFF);
        Path file = Files.writeString(
                folder.resolve("a.pgm"), "P5 # 255\n1 1\n" + maximum + "\n" + sample, StandardCharsets.ISO_8859_1);

        assertThat(Bitmap.load(file).get(0, 0)).isEqualTo(0xFF555555);
    }

    @Test
    void anotherReaderAgreesWithOurSixteenBitPng() throws IOException {
        Bitmap.ofShorts(2, 1, new short[] {1, 2, 300, 4, -1, 20_000, 7, -2}).savePng(folder.resolve("a.png"));

        assertThat(ImageIO.read(folder.resolve("a.png").toFile()).getRaster().getPixels(0, 0, 2, 1, new int[8]))
                .containsExactly(1, 2, 300, 4, 65_535, 20_000, 7, 65_534);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exr", "pfm", "hdr"})
    void floatTexturesKeepValuesAboveOne(String extension) {
        Bitmap bitmap = Bitmap.load(save(Image.of(1, 1, new float[] {6, 0.5f, 0}), extension));

        assertThat(List.of(bitmap.channel(0, 0, 0), bitmap.channel(0, 0, 1))).containsExactly(6f, 0.5f);
        assertThat(bitmap.get(0, 0)).isEqualTo(0xFF00BCFF);
    }

    @Test
    void readsGrayBigEndianPfmFromTheBottomUp() throws IOException {
        assertThat(Image.load(Files.write(folder.resolve("gray.pfm"), grayPfm()))
                        .toArray())
                .containsExactly(7, 7, 7, 5, 5, 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"png", "bmp", "gif"})
    void bitmapsHaveRedInTheLowestByte(String format) throws IOException {
        BufferedImage picture = new BufferedImage(2, 2, BufferedImage.TYPE_INT_RGB);
        picture.setRGB(1, 0, 0x102030);
        assertThat(Bitmap.load(write(picture, format)).get(1, 0)).isEqualTo(0xFF302010);
    }

    @Test
    void decodesTgaFromMemoryUnlessItIsCutOff() {
        byte[] tga = {0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 32, 8, 0x30, 0x20, 0x10, 0x40};
        assertThat(StbDecoder.bitmap("texture 3", tga).get(0, 0)).isEqualTo(0x40302010);
        assertThatThrownBy(() -> StbDecoder.bitmap("texture 3", Arrays.copyOf(tga, tga.length - 1)))
                .hasMessage("texture 3: the file is cut off after 21 bytes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exr", "pfm", "hdr", "png", "jpg", "bmp"})
    void refusesFilesThatAreCutOff(String extension) throws IOException {
        Path file = extension.equals("bmp")
                ? write(new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB), extension)
                : save(gradient(), extension);
        byte[] whole = Files.readAllBytes(file);
        for (int length = whole.length - 1; length >= 0; length -= 7) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> Image.load(file), "%d of %d bytes", length, whole.length)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith(file.toString());
        }
    }

    @Test
    void refusesAPngWithAChangedByte() throws IOException {
        Path file = save(gradient(), "png");
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2]++;
        Files.write(file, bytes);
        assertThatThrownBy(() -> Image.load(file)).hasMessageContaining("fails its checksum");
    }

    @ParameterizedTest
    @CsvSource({"16000,too short for 16000x16000 pixels", "40000,the width must be from 1 to 32768"})
    void checksTheSizeBeforeDecoding(int side, String problem) throws IOException {
        Path file = Files.writeString(
                folder.resolve("huge.hdr"), "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y " + side + " +X " + side + "\n");
        assertRefused(() -> Image.load(file), problem);
    }

    @ParameterizedTest
    @CsvSource({"40000,the width must be from 1 to 32768", "30000,30000x30000 is over the limit"})
    void namesTheLimitThatAPngIsOver(int side, String problem) throws IOException {
        Path file = save(gradient(), "png");
        ByteBuffer bytes =
                ByteBuffer.wrap(Files.readAllBytes(file)).putInt(16, side).putInt(20, side);
        CRC32 checksum = new CRC32();
        checksum.update(bytes.array(), 12, 17);
        Files.write(file, bytes.putInt(29, (int) checksum.getValue()).array());
        assertRefused(() -> Image.load(file), problem);
    }

    @Test
    void findsOutEarlyWhatCannotBeSaved() {
        assertRefused(() -> Image.requireSavable(folder.resolve("out.tiff")), ".png, .jpg, .jpeg, .exr, .hdr or .pfm");
        assertThatThrownBy(() -> Image.requireSavable(folder.resolve("absent/out.png")))
                .hasMessageContaining("the folder does not exist");
        Image.requireSavable(folder.resolve("out.png"));
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void halfFloatExrAgreesWithItsHdrOriginal() {
        Image exr = Image.load(SharedData.require("data/env/venice_sunset_1k.exr"));
        Image hdr = Image.load(SharedData.require("data/env/venice_sunset_1k.hdr"));
        assertThat(ImageComparison.of(hdr, exr).psnr()).isGreaterThan(60);
    }

    @Property(tries = 400, seed = "1")
    void pfmSurvivesDamage(@ForAll long seed) throws IOException {
        DamagedFiles.assertReadOrRefused("gray.pfm", grayPfm(), seed, Image::load);
    }

    private Path save(Image image, String extension) {
        Path file = folder.resolve("a picture." + extension);
        image.save(file);
        return file;
    }

    private Path write(BufferedImage picture, String format) throws IOException {
        Path file = folder.resolve("foreign." + format);
        assertThat(ImageIO.write(picture, format, file.toFile())).isTrue();
        return file;
    }

    private static byte[] grayPfm() {
        byte[] header = "Pf\n1 2\n1.0\n".getBytes(StandardCharsets.US_ASCII);
        return ByteBuffer.allocate(header.length + 8)
                .put(header)
                .putFloat(5)
                .putFloat(7)
                .array();
    }

    private static Image gradient() {
        FloatBuffer pixels = FloatBuffer.allocate(WIDTH * HEIGHT * Image.CHANNELS);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                pixels.put(0.1f + 0.04f * x).put(0.1f + 0.04f * y).put(0.3f);
            }
        }
        return Image.of(WIDTH, HEIGHT, pixels.array());
    }

    @Test
    void flipOfTwoPngFilesIsThePublishedValue() {
        ImageComparison comparison = ImageComparison.of(
                Image.load(SharedData.require("data/flip/tree-ref.png")),
                Image.load(SharedData.require("data/flip/tree-test.png")));
        assertThat(comparison.flip()).isCloseTo(0.133285, within(5e-6));
    }
}
