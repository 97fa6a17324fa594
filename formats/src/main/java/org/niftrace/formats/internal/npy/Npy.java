package org.niftrace.formats.internal.npy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;

/** Reads and writes tables in NumPy's {@code .npy} format. In memory, a table is row after row. */
public final class Npy {
    private static final int BLOCK_VALUES = 1 << 16;
    private static final int MAX_VALUES = Integer.MAX_VALUE - BLOCK_VALUES;

    public record Table(double[] values, int columns) {}

    private Npy() {}

    /** Reads an (N, columns) array of float32 or float64, in either byte order and in C's or Fortran's order. */
    public static float[] read(Path file, int columns) {
        Checks.inRange("columns", columns, 1, Integer.MAX_VALUE);
        double[] values = readTable(file, List.of(columns)).values;
        float[] narrowed = new float[values.length];
        for (int index = 0; index < values.length; index++) {
            narrowed[index] = (float) values[index];
        }
        return narrowed;
    }

    /** The same at full precision, with any of several numbers of columns. */
    public static Table readTable(Path file, List<Integer> allowedColumns) {
        long size = InputFiles.requireContent(file);
        try (InputStream stream = InputFiles.open(file)) {
            NpyHeader header = NpyHeader.read(file, stream, allowedColumns);
            int columns = header.columns();
            long rowsPresent = (size - header.length()) / header.valueBytes() / columns;
            if (rowsPresent < header.rows()) {
                throw new BadInputException(
                        file, "the file is cut off: it holds " + rowsPresent + " of its " + header.rows() + " rows");
            }
            if (header.rows() > MAX_VALUES / columns) {
                throw new BadInputException(file, "the array is over the limit of " + MAX_VALUES / columns + " rows");
            }
            return new Table(readValues(stream, header), columns);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    /** Writes an (N, columns) array of float32. */
    public static void write(Path file, float[] values, int columns) {
        write(file, "<f4", values.length, columns, index -> Float.floatToRawIntBits(values[index]));
    }

    /** Writes an (N, columns) array of int32. */
    public static void write(Path file, int[] values, int columns) {
        write(file, "<i4", values.length, columns, index -> values[index]);
    }

    private static void write(Path file, String type, int length, int columns, IntUnaryOperator bitsAt) {
        Checks.require(columns > 0 && length % columns == 0, "the values must fill whole rows");
        OutputFiles.write(file, stream -> {
            stream.write(NpyHeader.encode(type, length / columns, columns));
            ByteBuffer block = ByteBuffer.allocate(BLOCK_VALUES * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (int done = 0; done < length; done += BLOCK_VALUES) {
                int count = Math.min(BLOCK_VALUES, length - done);
                for (int index = 0; index < count; index++) {
                    block.putInt(index * Integer.BYTES, bitsAt.applyAsInt(done + index));
                }
                stream.write(block.array(), 0, count * Integer.BYTES);
            }
        });
    }

    private static double[] readValues(InputStream stream, NpyHeader header) throws IOException {
        int rows = (int) header.rows();
        double[] values = new double[rows * header.columns()];
        ByteBuffer block =
                ByteBuffer.allocate(BLOCK_VALUES * header.valueBytes()).order(header.order());
        for (int done = 0; done < values.length; done += BLOCK_VALUES) {
            int count = Math.min(BLOCK_VALUES, values.length - done);
            int length = count * header.valueBytes();
            if (stream.readNBytes(block.array(), 0, length) < length) {
                throw new IOException("the file shrank while it was read");
            }
            for (int index = 0; index < count; index++) {
                int stored = done + index;
                values[header.columnMajor() ? stored % rows * header.columns() + stored / rows : stored] =
                        header.valueBytes() == Float.BYTES
                                ? block.getFloat(index * Float.BYTES)
                                : block.getDouble(index * Double.BYTES);
            }
        }
        return values;
    }
}
