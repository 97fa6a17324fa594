package org.niftrace.formats.internal.npy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;

/** Reads and writes tables of floats in NumPy's {@code .npy} format. In memory, a table is row after row. */
public final class Npy {
    private static final int BLOCK_VALUES = 1 << 16;
    private static final int MAX_VALUES = Integer.MAX_VALUE - BLOCK_VALUES;

    private Npy() {}

    /** Reads an (N, columns) array of float32 or float64, in either byte order and in C's or Fortran's order. */
    public static float[] read(Path file, int columns) {
        Checks.inRange("columns", columns, 1, Integer.MAX_VALUE);
        long size = InputFiles.requireContent(file);
        try (InputStream stream = InputFiles.open(file)) {
            NpyHeader header = NpyHeader.read(file, stream, columns);
            long rowsPresent = (size - header.length()) / header.valueBytes() / columns;
            if (rowsPresent < header.rows()) {
                throw new BadInputException(
                        file, "the file is cut off: it holds " + rowsPresent + " of its " + header.rows() + " rows");
            }
            if (header.rows() > MAX_VALUES / columns) {
                throw new BadInputException(file, "the array is over the limit of " + MAX_VALUES / columns + " rows");
            }
            float[] values = readValues(stream, header, (int) header.rows() * columns);
            return header.columnMajor() ? toRowMajor(values, columns) : values;
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    /** Writes an (N, columns) array of float32. */
    public static void write(Path file, float[] values, int columns) {
        Checks.require(columns > 0 && values.length % columns == 0, "the values must fill whole rows");
        OutputFiles.write(file, stream -> {
            stream.write(NpyHeader.encode(values.length / columns, columns));
            ByteBuffer block = ByteBuffer.allocate(BLOCK_VALUES * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            int done = 0;
            while (done < values.length) {
                int count = Math.min(BLOCK_VALUES, values.length - done);
                block.asFloatBuffer().put(values, done, count);
                stream.write(block.array(), 0, count * Float.BYTES);
                done += count;
            }
        });
    }

    private static float[] readValues(InputStream stream, NpyHeader header, int total) throws IOException {
        float[] values = new float[total];
        ByteBuffer block =
                ByteBuffer.allocate(BLOCK_VALUES * header.valueBytes()).order(header.order());
        for (int done = 0; done < total; done += BLOCK_VALUES) {
            int count = Math.min(BLOCK_VALUES, total - done);
            int length = count * header.valueBytes();
            if (stream.readNBytes(block.array(), 0, length) < length) {
                throw new IOException("the file shrank while it was read");
            }
            if (header.valueBytes() == Float.BYTES) {
                block.asFloatBuffer().get(values, done, count);
            } else {
                for (int index = 0; index < count; index++) {
                    values[done + index] = (float) block.getDouble(index * Double.BYTES);
                }
            }
        }
        return values;
    }

    private static float[] toRowMajor(float[] columnMajor, int columns) {
        int rows = columnMajor.length / columns;
        float[] values = new float[columnMajor.length];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                values[row * columns + column] = columnMajor[column * rows + row];
            }
        }
        return values;
    }
}
