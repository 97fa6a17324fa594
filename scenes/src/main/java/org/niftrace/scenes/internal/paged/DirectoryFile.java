package org.niftrace.scenes.internal.paged;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.RandomReader;

/**
 * The frame of a paged file: a header, the pages, a directory of them, and a trailer that gives the directory's length and the
 * checksum of it and the header. Wrong data gives an IllegalArgumentException.
 *
 * @param digest the SHA-256 of header and directory, which has each page's checksum
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
record DirectoryFile(ByteBuffer header, ByteBuffer directory, String digest) {
    private static final int TRAILER_BYTES = 2 * Integer.BYTES;

    static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    static void writeEnd(byte[] header, byte[] directory, OutputStream stream) throws IOException {
        stream.write(directory);
        stream.write(allocate(TRAILER_BYTES)
                .putInt(directory.length)
                .putInt(RandomReader.checksumOf(joined(header, directory)))
                .array());
    }

    static DirectoryFile read(RandomReader file, int headerBytes) {
        ByteBuffer header = file.read(0, headerBytes);
        ByteBuffer trailer = file.read(file.size - TRAILER_BYTES, TRAILER_BYTES);
        int length = trailer.getInt();
        // A cut-off file has any number here, which must not exhaust the heap.
        Checks.require(length < Runtime.getRuntime().maxMemory() / 4, "it ends too early");
        ByteBuffer directory = file.read(file.size - TRAILER_BYTES - length, length);
        byte[] both = joined(header.array(), directory.array());
        Checks.require(RandomReader.checksumOf(both) == trailer.getInt(), "its checksum does not match");
        return new DirectoryFile(header, directory, Digests.of(stream -> stream.write(both)));
    }

    /** Runs a reader, and turns its refusal into an error that names the file. */
    static <T> T checked(Path file, String content, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (IllegalArgumentException invalid) {
            throw new BadInputException(
                    file,
                    "the " + content + " is cut off or corrupt: " + invalid.getMessage() + "; "
                            + "remove it, and convert or render its source again");
        }
    }

    private static byte[] joined(byte[] first, byte[] second) {
        return allocate(first.length + second.length).put(first).put(second).array();
    }
}
