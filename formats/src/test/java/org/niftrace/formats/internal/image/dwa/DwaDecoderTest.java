package org.niftrace.formats.internal.image.dwa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.SharedData;

/** The fixtures hold {@link #waves} or {@link #steps}, as OpenEXR 3.1 compresses them at its default level. */
class DwaDecoderTest {
    private static final int WIDTH = 27;
    private static final int HEIGHT = 37;

    /** DWAA tiles have deflated coefficients, and the others Huffman codes. */
    static final List<String> COLOR_WAVES = List.of(
            "dwaa-rgba-half",
            "dwab-rgb-float",
            "dwaa-tiles-mipmaps",
            "dwab-tiles-float",
            "dwaa-offset-bottom-first",
            "dwab-layers");

    static final List<String> GRAY_WAVES = List.of("dwaa-gray", "dwab-gray-perceptual");
    static final List<String> STEPS = List.of("dwaa-run-length-half", "dwab-run-length-float", "dwab-zlib");

    private static final List<String> ALL = List.of(COLOR_WAVES, GRAY_WAVES, STEPS).stream()
            .flatMap(List::stream)
            .toList();

    @ParameterizedTest
    @FieldSource("COLOR_WAVES")
    void readsLossyColor(String name) {
        assertShows(name, DwaDecoderTest::waves, 4);
    }

    @ParameterizedTest
    @FieldSource("GRAY_WAVES")
    void readsLossyGray(String name) {
        assertShows(name, (x, y, channel) -> waves(x, y, 0), 4);
    }

    @ParameterizedTest
    @FieldSource("STEPS")
    void readsLosslessChannelsExactly(String name) {
        assertShows(name, (x, y, channel) -> steps(x, y), 0);
    }

    @ParameterizedTest
    @CsvSource({
        "B G R, false",
        "B Diffuse.B Diffuse.G Diffuse.R G R, false",
        "AO.Y B G R, false",
        "AO.B AO.G AO.R B G R, true"
    })
    void knowsWhenWritersDisagreeOnTheOrderOfLayers(String names, boolean ambiguous) {
        List<Channel> channels = Arrays.stream(names.split(" "))
                .map(name -> new Channel(name, 1, false))
                .toList();

        assertThat(Channel.haveAmbiguousOrder(channels)).isEqualTo(ambiguous);
    }

    /** The expected values are those that Blender 3.4 reads. */
    @Test
    void readsARealEnvironmentMap() {
        Image image = Image.load(SharedData.require("data/env/city_512_dwab.exr"));
        assertThat(List.of(image.width(), image.height())).containsExactly(512, 256);
        assertThat(image.get(183, 98, 0)).isCloseTo(11.0469f, withinPercentage(0.5));
        assertThat(image.get(307, 60, 1)).isCloseTo(1.61426f, withinPercentage(0.5));
        assertThat(image.get(511, 255, 2)).isCloseTo(0.092163f, withinPercentage(0.5));
        float[] values = image.toArray();
        double[] means = new double[Image.CHANNELS];
        IntStream.range(0, values.length)
                .forEach(index -> means[index % Image.CHANNELS] += values[index] / (512.0 * 256));
        assertThat(means).containsExactly(new double[] {0.682267, 0.671765, 0.788127}, within(1e-5));
    }

    @Test
    void refusesAFileThatIsCutOff(@TempDir Path folder) throws IOException {
        byte[] whole = Files.readAllBytes(fixture("dwaa-rgba-half"));
        for (int length = whole.length - 1; length >= 0; length -= 13) {
            Path file = Files.write(folder.resolve("cut.exr"), Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> Image.load(file))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith(file.toString());
        }
    }

    @Test
    void refusesASizeThatTheChunksContradict(@TempDir Path folder) throws IOException {
        byte[] bytes = Files.readAllBytes(fixture("dwab-rgb-float"));
        String attribute = "dataWindow\0box2i\0";
        int size = new String(bytes, StandardCharsets.ISO_8859_1).indexOf(attribute) + attribute.length();
        int farCorner = size + 3 * Integer.BYTES;
        ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(farCorner)
                .putInt(5000)
                .putInt(5000);
        Path file = Files.write(folder.resolve("large.exr"), bytes);
        assertThatThrownBy(() -> Image.load(file))
                .hasMessage(file + ": the file is cut off or corrupt at pixel 0,0 (the sizes do not suit the picture)");
    }

    @Property(tries = 1000, seed = "1")
    @Tag("slow")
    void survivesDamage(@ForAll long seed) throws IOException {
        DamagedFiles.assertReadOrRefused("damaged.exr", anyFixture(new SplittableRandom(seed)), seed, Image::load);
    }

    /** Damage that moves bytes seldom gets past the offset table; this reaches the decoders behind it. */
    @Property(tries = 2000, seed = "1")
    @Tag("slow")
    void survivesChangedBytes(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = anyFixture(random);
        for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        DamagedFiles.assertReadOrRefused("changed.exr", bytes, Image::load);
    }

    private static double waves(int x, int y, int channel) {
        return Math.pow(2, 3 * Math.sin(0.19 * x + channel) + 2 * Math.cos(0.13 * y * (channel + 1)));
    }

    private static double steps(int x, int y) {
        int step = x / 9 + 3 * (y / 5);
        return step / 8.0 + 1 / 256.0;
    }

    private static void assertShows(String name, Pattern pattern, double percent) {
        Image image = Image.load(fixture(name));
        assertThat(List.of(image.width(), image.height())).containsExactly(WIDTH, HEIGHT);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                for (int channel = 0; channel < Image.CHANNELS; channel++) {
                    assertThat((double) image.get(x, y, channel))
                            .as("channel %d at %d,%d", channel, x, y)
                            .isCloseTo(pattern.at(x, y, channel), withinPercentage(percent));
                }
            }
        }
    }

    private static byte[] anyFixture(SplittableRandom random) throws IOException {
        return Files.readAllBytes(fixture(ALL.get(random.nextInt(ALL.size()))));
    }

    private static Path fixture(String name) {
        return SharedData.projectRoot().resolve("formats/src/test/resources/dwa/" + name + ".exr");
    }

    @FunctionalInterface
    private interface Pattern {
        double at(int x, int y, int channel);
    }
}
