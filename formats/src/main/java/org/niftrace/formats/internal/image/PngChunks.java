package org.niftrace.formats.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.image.ImageSizes;

/** Writes a PNG file's chunks, and verifies their checksums, which stb skips, so that damage does not pass for a picture. */
final class PngChunks {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    private static final int HEADER_TYPE = ('I' << 24) | ('H' << 16) | ('D' << 8) | 'R';
    private static final int END_TYPE = ('I' << 24) | ('E' << 16) | ('N' << 8) | 'D';

    /** Set in the type of a chunk that the picture does not depend on. */
    private static final int ANCILLARY_BIT = 1 << 29;

    /** A chunk's length, type and checksum. */
    private static final int FRAME_BYTES = 3 * Integer.BYTES;

    private PngChunks() {}

    static boolean recognizes(byte[] bytes) {
        return Arrays.equals(bytes, 0, Math.min(bytes.length, SIGNATURE.length), SIGNATURE, 0, SIGNATURE.length);
    }

    /** stb refuses a header over its own limits as if it were no PNG at all. Call this after {@link #verify}. */
    static void checkSize(String source, byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        int type = SIGNATURE.length + Integer.BYTES;
        if (file.getInt(type) == HEADER_TYPE) {
            ImageSizes.checkHeader(
                    source, file.getInt(type + Integer.BYTES), file.getInt(type + 2 * Integer.BYTES), Long.MAX_VALUE);
        }
    }

    static void verify(String source, byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        int start = SIGNATURE.length;
        int type;
        do {
            int room = bytes.length - start - FRAME_BYTES;
            if (room < 0 || Integer.toUnsignedLong(file.getInt(start)) > room) {
                throw new BadInputException(source + ": the file is cut off after " + bytes.length + " bytes");
            }
            int length = file.getInt(start);
            type = file.getInt(start + Integer.BYTES);
            CRC32 checksum = new CRC32();
            checksum.update(bytes, start + Integer.BYTES, Integer.BYTES + length);
            int next = start + FRAME_BYTES + length;
            if ((type & ANCILLARY_BIT) == 0 && (int) checksum.getValue() != file.getInt(next - Integer.BYTES)) {
                throw new BadInputException(
                        source + ": the file is corrupt: the chunk at byte " + start + " fails its checksum");
            }
            start = next;
        } while (type != END_TYPE);
    }

    static void writeSignature(OutputStream stream) throws IOException {
        stream.write(SIGNATURE);
    }

    static void write(String type, byte[] content, OutputStream stream) throws IOException {
        ByteBuffer chunk = ByteBuffer.allocate(FRAME_BYTES + content.length)
                .putInt(content.length)
                .put(type.getBytes(StandardCharsets.US_ASCII))
                .put(content);
        CRC32 checksum = new CRC32();
        checksum.update(chunk.array(), Integer.BYTES, Integer.BYTES + content.length);
        stream.write(chunk.putInt((int) checksum.getValue()).array());
    }
}
