package org.niftrace.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.util.tinyexr.TinyEXR;
import org.niftrace.core.internal.Scalars;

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

    private static float[] decode(byte[] bytes) {
        return ExrDecoder.decode(Path.of("test.exr"), bytes).toArray();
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
