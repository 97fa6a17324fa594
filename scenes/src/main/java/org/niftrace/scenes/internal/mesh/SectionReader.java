package org.niftrace.scenes.internal.mesh;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Progress;

/**
 * Reads a file's arrays in order. Each is streamed once, in pieces, to validate it and update the checksum. A large one
 * is then memory-mapped, so that it takes no heap and is paged in only where it is used.
 */
final class SectionReader {
    /** Validates one piece of an array; {@code start} is the piece's byte offset in the array. */
    @FunctionalInterface
    interface Inspector {
        void inspect(ByteBuffer piece, int start);
    }

    private static final int PIECE_BYTES = 1 << 16;

    /** A process may have only so many mappings, so smaller arrays are copied. */
    private static final int MIN_MAPPED_BYTES = 1 << 18;

    private final FileChannel channel;
    private final ProgressListener listener;
    private final ByteBuffer piece = ByteBuffer.allocate(PIECE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final CRC32C checksum = new CRC32C();
    private long position;

    SectionReader(FileChannel channel, ProgressListener listener) {
        this.channel = channel;
        this.listener = listener;
    }

    /** The CRC-32C of all bytes read so far. */
    int checksum() {
        return (int) checksum.getValue();
    }

    /** The next array, on the heap. */
    ByteBuffer copy(int bytes) throws IOException {
        ByteBuffer whole = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
        scan(bytes, (part, start) -> whole.put(part));
        return whole.flip();
    }

    ByteBuffer bytes(int count, Inspector inspector) throws IOException {
        if (count < MIN_MAPPED_BYTES) {
            ByteBuffer whole = copy(count);
            inspector.inspect(whole, 0);
            return whole;
        }
        long start = position;
        scan(count, inspector);
        return channel.map(FileChannel.MapMode.READ_ONLY, start, count).order(ByteOrder.LITTLE_ENDIAN);
    }

    FloatBuffer floats(int count, Inspector inspector) throws IOException {
        FloatBuffer view = bytes(count * Float.BYTES, inspector).asFloatBuffer();
        // A view of heap bytes would be a third FloatBuffer class, and the JIT inlines only up to two at a call site.
        return view.isDirect() ? view : FloatBuffer.allocate(count).put(view).flip();
    }

    private void scan(int bytes, Inspector inspector) throws IOException {
        for (int start = 0; start < bytes; start += piece.limit()) {
            Progress.checkCancelled(listener);
            piece.clear().limit(Math.min(PIECE_BYTES, bytes - start));
            while (piece.hasRemaining()) {
                Checks.require(channel.read(piece, position + piece.position()) >= 0, "it ends too early");
            }
            position += piece.limit();
            checksum.update(piece.flip());
            inspector.inspect(piece.rewind(), start);
        }
    }
}
