package org.niftrace.formats.internal.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.DeflaterOutputStream;
import org.niftrace.core.image.Bitmap;

/** Encodes PNG files of 16-bit red, green, blue and alpha, which stb cannot. */
final class DeepPngEncoder {
    private static final int HEADER_BYTES = 13;
    private static final byte TRUECOLOR_WITH_ALPHA = 6;
    private static final int TEXEL_BYTES = Bitmap.CHANNELS * Short.BYTES;
    private static final int MAX_LEVEL = 0xFFFF;

    /** The filter that stores each byte's difference from that of the texel to its left. */
    private static final int SUB_FILTER = 1;

    private DeepPngEncoder() {}

    static void encode(Bitmap bitmap, OutputStream stream) throws IOException {
        PngChunks.writeSignature(stream);
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES)
                .putInt(bitmap.width())
                .putInt(bitmap.height())
                .put((byte) Short.SIZE)
                .put(TRUECOLOR_WITH_ALPHA);
        PngChunks.write("IHDR", header.array(), stream);
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream rows = new DeflaterOutputStream(compressed)) {
            for (int y = 0; y < bitmap.height(); y++) {
                rows.write(SUB_FILTER);
                rows.write(filteredRow(bitmap, y));
            }
        }
        PngChunks.write("IDAT", compressed.toByteArray(), stream);
        PngChunks.write("IEND", new byte[0], stream);
    }

    private static byte[] filteredRow(Bitmap bitmap, int y) {
        ByteBuffer levels = ByteBuffer.allocate(bitmap.width() * TEXEL_BYTES);
        for (int x = 0; x < bitmap.width(); x++) {
            for (int channel = 0; channel < Bitmap.CHANNELS; channel++) {
                levels.putShort((short) Math.round(MAX_LEVEL * bitmap.channel(x, y, channel)));
            }
        }
        byte[] row = levels.array();
        for (int index = row.length - 1; index >= TEXEL_BYTES; index--) {
            row[index] -= row[index - TEXEL_BYTES];
        }
        return row;
    }
}
