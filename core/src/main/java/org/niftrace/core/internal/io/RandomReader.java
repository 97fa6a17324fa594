package org.niftrace.core.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.niftrace.core.internal.Checks;

/**
 * Reads ranges of a file that stays open for as long as this is reachable. Threads may share it, and unlike a channel it
 * survives their interruption. It goes on reading the same file after that is replaced or removed, where the system allows it.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
public final class RandomReader {
    private static final int COPY_BYTES = 1 << 20;

    public final Path file;
    public final long size;

    private final RandomAccessFile access;

    public RandomReader(Path file) {
        this.file = file;
        size = InputFiles.requireContent(file);
        try {
            access = InputFiles.openRandomly(file);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    /** The bytes of a range, little-endian. Throws an IllegalArgumentException if the file does not have them. */
    public ByteBuffer read(long offset, int length) {
        Checks.require(offset >= 0 && length >= 0 && offset <= size - length, "it ends too early");
        byte[] bytes = new byte[length];
        try {
            synchronized (access) {
                access.seek(offset);
                access.readFully(bytes);
            }
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** As {@link #read}, for a range with a CRC-32C. */
    public ByteBuffer read(long offset, int length, int checksum) {
        ByteBuffer bytes = read(offset, length);
        Checks.require(checksumOf(bytes.array()) == checksum, "its checksum does not match");
        return bytes;
    }

    public static int checksumOf(byte[] bytes) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes);
        return (int) checksum.getValue();
    }

    public void copyTo(OutputStream stream) throws IOException {
        for (long offset = 0; offset < size; offset += COPY_BYTES) {
            stream.write(read(offset, (int) Math.min(COPY_BYTES, size - offset)).array());
        }
    }

    /** Closes the file without waiting for the collector. */
    public void close() {
        try {
            access.close();
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }
}
