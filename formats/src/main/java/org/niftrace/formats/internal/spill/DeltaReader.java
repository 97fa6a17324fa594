package org.niftrace.formats.internal.spill;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.InputFiles;

/** Reads what a {@link DeltaWriter} wrote. */
public final class DeltaReader implements AutoCloseable {
    private final Path file;
    private final InputStream stream;
    private final byte[] buffer = new byte[1 << 16];
    private final long[] previous;
    private int position;
    private int size;

    public DeltaReader(Path file, int columns) {
        this.file = file;
        previous = new long[columns];
        try {
            stream = InputFiles.open(file);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    public long get(int column) {
        long zigzag = 0;
        int next;
        int shift = 0;
        do {
            if (position == size) {
                refill();
            }
            next = buffer[position++];
            zigzag |= (long) (next & (DeltaWriter.MORE - 1)) << shift;
            shift += DeltaWriter.BITS_PER_BYTE;
        } while (next < 0);
        previous[column] += (zigzag >>> 1) ^ -(zigzag & 1);
        return previous[column];
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private void refill() {
        try {
            size = stream.readNBytes(buffer, 0, buffer.length);
            position = 0;
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
        if (size == 0) {
            throw new BadInputException(file, "this scratch file is cut off; remove its folder and try again");
        }
    }
}
