package org.niftrace.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lwjgl.util.tinyexr.TinyEXR;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;

/** Reads layouts that the encoder never writes, from uncompressed files of 1 x 3 half-float pixels. */
class ExrDecoderTest {
    private static final int ROWS = 3;
    private static final int TILE_SIDE = 2;
    private static final short HALF_ONE = 0x3C00;
    private static final int HALF_DOUBLING = 0x400;

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void readsGrayInAnyLayout(boolean tiled, boolean bottomFirst) {
        assertThat(decode(file(tiled, bottomFirst, "Y"))).containsExactly(1, 1, 1, 2, 2, 2, 4, 4, 4);
    }

    @Test
    void findsColorInALayer() {
        assertThat(decode(file(false, false, "A", "view.B", "view.G", "view.R")))
                .startsWith(8, 4, 2, 16, 8, 4);
    }

    @Test
    void refusesAFileWithoutColor() {
        assertRefused(() -> decode(file(false, false, "U", "V")), "no half or float R, G and B");
    }

    @ParameterizedTest
    @ValueSource(strings = {"view.Combined.", "beauty.", "Z.rgba."})
    void prefersTheLayerThatIsNamedAsThePicture(String layer) {
        assertThat(decode(file(false, false, "AO.B", "AO.G", "AO.R", layer + "B", layer + "G", layer + "R")))
                .startsWith(32, 16, 8);
    }

    @Test
    void saysWhichLayerItAssumed() {
        List<String> warnings = new ArrayList<>();
        byte[] bytes = file(false, false, "a.blue", "a.green", "a.red", "b.B", "b.G", "b.R");

        assertThat(new EncodedImage("test.exr", bytes, warnings::add).toImage().toArray())
                .startsWith(4, 2, 1);
        assertThat(warnings).singleElement().asString().contains("assumed that the layer \"a\" is the picture");
    }

    @ParameterizedTest
    @CsvSource({"0, -1, 0, 3, 0 1 2 4 0", "0, 1, 0, 1, 2", "-1, 2, 1, 2, 0 4 0", "5, 0, 6, 0, 0 0"})
    void showsTheDisplayWindow(int left, int top, int right, int bottom, String reds) {
        Image image = encoded(withDisplayWindow(left, top, right, bottom)).toImage();

        assertThat(IntStream.range(0, image.width() * image.height())
                        .mapToObj(pixel -> String.valueOf((int) image.toArray()[Image.CHANNELS * pixel])))
                .containsExactly(reds.split(" ", -1));
    }

    @Test
    void refusesAHugeDisplayWindow() {
        assertRefused(() -> decode(withDisplayWindow(0, 0, 15_999, 15_999)), "too short for 16000x16000");
    }

    @Test
    void aTextureIsDividedByItsAlpha(@TempDir Path folder) {
        Map<String, float[]> planes = Map.of(
                "R", new float[] {3}, "G", new float[] {0.125f}, "B", new float[] {-1}, "A", new float[] {0.25f});
        new ExrContent(1, 1, new TreeMap<>(planes), Map.of()).write(folder.resolve("a.exr"));
        RecordingListener listener = new RecordingListener();

        Bitmap bitmap = Bitmap.load(folder.resolve("a.exr"), listener);

        assertThat(IntStream.range(0, 4).mapToObj(channel -> bitmap.channel(0, 0, channel)))
                .containsExactly(12f, 0.5f, 0f, 0.25f);
        assertThat(listener.warnings).singleElement().asString().contains("replaced 1 negative or non-finite");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void findsThePictureAmongParts(boolean tiled) {
        assertThat(decode(twoParts(tiled))).containsExactly(8, 4, 2, 16, 8, 4, 32, 16, 8);
    }

    @Property(tries = 300, seed = "1")
    void partsSurviveDamage(@ForAll long seed, @ForAll boolean tiled) throws IOException {
        DamagedFiles.assertReadOrRefused("a.exr", twoParts(tiled), seed, Bitmap::load);
    }

    private static byte[] withDisplayWindow(int... corners) {
        byte[] bytes = file(false, false, "Y");
        String attribute = "displayWindow\0box2i\0";
        int value =
                new String(bytes, StandardCharsets.ISO_8859_1).indexOf(attribute) + attribute.length() + Integer.BYTES;
        return ByteBuffer.wrap(bytes).put(value, integers(corners)).array();
    }

    /** Joins two files as the parts "AO" and "Combined". */
    private static byte[] twoParts(boolean tiled) {
        String[][] channels = {{"B", "G", "R"}, {"A", "B", "G", "R"}};
        int blocks = tiled ? Scalars.ceilDiv(ROWS, TILE_SIDE) : ROWS;
        ByteBuffer file =
                ByteBuffer.allocate(2048).order(ByteOrder.LITTLE_ENDIAN).put(integers(0x01312F76, 0x1002));
        for (int part = 0; part < 2; part++) {
            ByteBuffer header = header(tiled, false, channels[part]);
            file.put(header.slice(8, header.position() - 9));
            attribute(file, "name", "string", (part == 0 ? "AO" : "Combined").getBytes(StandardCharsets.US_ASCII));
            attribute(
                    file,
                    "type",
                    "string",
                    (tiled ? "tiledimage" : "scanlineimage").getBytes(StandardCharsets.US_ASCII));
            attribute(file, "chunkCount", "int", integers(blocks));
            file.put((byte) 0);
        }
        int table = file.put((byte) 0).position();
        file.position(table + 2 * blocks * Long.BYTES);
        for (int part = 0; part < 2; part++) {
            byte[] bytes = file(tiled, false, channels[part]);
            ByteBuffer single = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
            single.position(header(tiled, false, channels[part]).position());
            for (int block = 0; block < blocks; block++) {
                int start = (int) single.getLong();
                int end = block + 1 < blocks ? (int) single.getLong(single.position()) : single.limit();
                file.putLong(table + (part * blocks + block) * Long.BYTES, file.position());
                file.putInt(part).put(bytes, start, end - start);
            }
        }
        return Arrays.copyOf(file.array(), file.position());
    }

    private static EncodedImage encoded(byte[] bytes) {
        return new EncodedImage("test.exr", bytes, Assertions::fail);
    }

    private static float[] decode(byte[] bytes) {
        return encoded(bytes).toImage().toArray();
    }

    /** Each value is 2 to the power of its row plus its channel's number. */
    private static byte[] file(boolean tiled, boolean bottomFirst, String... channels) {
        ByteBuffer file = header(tiled, bottomFirst, channels);
        int blockRows = tiled ? TILE_SIDE : 1;
        int blocks = Scalars.ceilDiv(ROWS, blockRows);
        int table = file.position();
        file.position(table + blocks * Long.BYTES);
        for (int index = 0; index < blocks; index++) {
            int block = bottomFirst ? blocks - 1 - index : index;
            int rows = Math.min(blockRows, ROWS - block * blockRows);
            file.putLong(table + block * Long.BYTES, file.position());
            file.put(tiled ? integers(0, block, 0, 0) : integers(block)).putInt(rows * channels.length * Short.BYTES);
            for (int sample = 0; sample < rows * channels.length; sample++) {
                int row = block * blockRows + sample / channels.length;
                file.putShort((short) (HALF_ONE + HALF_DOUBLING * (row + sample % channels.length)));
            }
        }
        byte[] bytes = new byte[file.position()];
        file.get(0, bytes);
        return bytes;
    }

    private static ByteBuffer header(boolean tiled, boolean bottomFirst, String... channels) {
        ByteArrayOutputStream channelList = new ByteArrayOutputStream();
        for (String channel : channels) {
            channelList.writeBytes((channel + "\0").getBytes(StandardCharsets.US_ASCII));
            channelList.writeBytes(integers(TinyEXR.TINYEXR_PIXELTYPE_HALF, 0, 1, 1));
        }
        channelList.write(0);
        ByteBuffer file = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
        file.put(integers(0x01312F76, tiled ? 0x202 : 2));
        attribute(file, "channels", "chlist", channelList.toByteArray());
        attribute(file, "compression", "compression", new byte[1]);
        attribute(file, "dataWindow", "box2i", integers(0, 0, 0, ROWS - 1));
        attribute(file, "displayWindow", "box2i", integers(0, 0, 0, ROWS - 1));
        attribute(file, "lineOrder", "lineOrder", new byte[] {(byte) (bottomFirst ? 1 : 0)});
        attribute(file, "pixelAspectRatio", "float", integers(Float.floatToIntBits(1)));
        attribute(file, "screenWindowCenter", "v2f", integers(0, 0));
        attribute(file, "screenWindowWidth", "float", integers(Float.floatToIntBits(1)));
        if (tiled) {
            attribute(file, "tiles", "tiledesc", Arrays.copyOf(integers(TILE_SIDE, TILE_SIDE), 9));
        }
        return file.put((byte) 0);
    }

    private static void attribute(ByteBuffer file, String name, String type, byte[] value) {
        file.put((name + "\0" + type + "\0").getBytes(StandardCharsets.US_ASCII))
                .putInt(value.length)
                .put(value);
    }

    private static byte[] integers(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(values);
        return bytes.array();
    }
}
