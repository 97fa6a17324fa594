package org.niftrace.formats.internal.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of a still WebP file that hold its picture. Colour profiles and metadata are left out.
 *
 * @param frame the content of the VP8 or VP8L chunk
 * @param alpha the content of a lossy picture's ALPH chunk
 */
record WebpChunks(
        boolean lossless, ByteBuffer frame, @Nullable ByteBuffer alpha) {
    private static final int FILE_HEADER_BYTES = 12;
    private static final int CHUNK_HEADER_BYTES = 8;
    private static final byte LOSSLESS_SIGNATURE = 0x2F;
    private static final int LOSSLESS_HEADER_BYTES = 5;
    private static final int LOSSY_HEADER_BYTES = 10;
    private static final int LOSSY_SIZE_OFFSET = 6;
    private static final int SIDE_BITS = 14;
    private static final int SIDE_MASK = (1 << SIDE_BITS) - 1;

    static boolean recognizes(EncodedImage file) {
        return file.hasAt(0, "RIFF") && file.hasAt(CHUNK_HEADER_BYTES, "WEBP");
    }

    static WebpChunks read(EncodedImage file) {
        ByteBuffer bytes = file.buffer();
        long end = CHUNK_HEADER_BYTES + Integer.toUnsignedLong(bytes.getInt(Integer.BYTES));
        if (end > bytes.limit()) {
            throw file.cutOff();
        }
        ByteBuffer alpha = null;
        for (int start = FILE_HEADER_BYTES; start + CHUNK_HEADER_BYTES <= end; ) {
            int length = bytes.getInt(start + Integer.BYTES);
            if (length < 0 || length > end - start - CHUNK_HEADER_BYTES) {
                throw file.error("the file is corrupt: the chunk at byte " + start + " runs past its end");
            }
            ByteBuffer content = bytes.slice(start + CHUNK_HEADER_BYTES, length).order(ByteOrder.LITTLE_ENDIAN);
            if (file.hasAt(start, "ANIM")) {
                throw file.error("animated WebP files are not supported; save one frame");
            } else if (file.hasAt(start, "ALPH")) {
                alpha = content;
            } else if (file.hasAt(start, "VP8L") && length >= LOSSLESS_HEADER_BYTES) {
                return new WebpChunks(true, content, null);
            } else if (file.hasAt(start, "VP8 ") && length >= LOSSY_HEADER_BYTES) {
                return new WebpChunks(false, content, alpha);
            }
            start += CHUNK_HEADER_BYTES + length + length % 2;
        }
        throw file.error("the file is corrupt: it holds no picture");
    }

    /** A lossless picture of this one's size, from a stream that has no header, as that of an alpha plane. */
    WebpChunks losslessOfSameSize(ByteBuffer stream) {
        ByteBuffer content = ByteBuffer.allocate(LOSSLESS_HEADER_BYTES + stream.remaining())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(LOSSLESS_SIGNATURE)
                .putInt((width() - 1) | ((height() - 1) << SIDE_BITS))
                .put(stream);
        return new WebpChunks(true, content.flip(), null);
    }

    int width() {
        return lossless ? (frame.getInt(1) & SIDE_MASK) + 1 : frame.getShort(LOSSY_SIZE_OFFSET) & SIDE_MASK;
    }

    int height() {
        return lossless
                ? ((frame.getInt(1) >>> SIDE_BITS) & SIDE_MASK) + 1
                : frame.getShort(LOSSY_SIZE_OFFSET + Short.BYTES) & SIDE_MASK;
    }

    /** A file of the frame alone. Zeros follow it, because the decoder reads ahead. */
    byte[] frameAsFile() {
        int length = FILE_HEADER_BYTES + CHUNK_HEADER_BYTES + frame.remaining();
        return ByteBuffer.allocate(length + 2 * Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("RIFF".getBytes(StandardCharsets.US_ASCII))
                .putInt(length - CHUNK_HEADER_BYTES)
                .put((lossless ? "WEBPVP8L" : "WEBPVP8 ").getBytes(StandardCharsets.US_ASCII))
                .putInt(frame.remaining())
                .put(frame.duplicate())
                .array();
    }
}
