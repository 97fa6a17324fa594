package org.niftrace.formats.internal.spill;

import java.nio.file.Path;

/**
 * Appends rows of whole numbers to a scratch file. Each is stored as its difference from the one before in its column, in as few
 * bytes as that needs. The file is open only while the buffer is written, so thousands of these can be in use.
 */
public final class DeltaWriter {
    static final int BITS_PER_BYTE = 7;
    static final int MORE = 1 << BITS_PER_BYTE;
    private static final int MAX_NUMBER_BYTES = 10;

    private final Path file;
    private final byte[] buffer;
    private final long[] previous;
    private int size;

    public DeltaWriter(Path file, int columns, int bufferBytes) {
        this.file = file;
        buffer = new byte[bufferBytes];
        previous = new long[columns];
    }

    public void put(int column, long value) {
        if (size > buffer.length - MAX_NUMBER_BYTES) {
            flush();
        }
        long delta = value - previous[column];
        previous[column] = value;
        long zigzag = (delta << 1) ^ (delta >> (Long.SIZE - 1));
        for (; zigzag >>> BITS_PER_BYTE != 0; zigzag >>>= BITS_PER_BYTE) {
            buffer[size++] = (byte) (zigzag | MORE);
        }
        buffer[size++] = (byte) zigzag;
    }

    public void flush() {
        ScratchFiles.append(file, buffer, size);
        size = 0;
    }
}
