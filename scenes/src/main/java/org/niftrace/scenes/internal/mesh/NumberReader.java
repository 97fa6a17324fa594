package org.niftrace.scenes.internal.mesh;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;

/** Reads arrays of little-endian numbers from a stream, a large piece at a time. */
final class NumberReader {
    private static final int PIECE_VALUES = 1 << 14;

    private final InputStream stream;
    private final ProgressListener listener;
    private final byte[] piece = new byte[PIECE_VALUES * Integer.BYTES];

    NumberReader(InputStream stream, ProgressListener listener) {
        this.stream = stream;
        this.listener = listener;
    }

    float[] floats(int count) throws IOException {
        float[] values = new float[count];
        for (int start = 0; start < count; start += PIECE_VALUES) {
            int length = Math.min(PIECE_VALUES, count - start);
            next(length * Float.BYTES).asFloatBuffer().get(values, start, length);
        }
        return values;
    }

    /** Each takes 2 bytes and has no sign, or takes 4. */
    int[] integers(int count, int bytes) throws IOException {
        int[] values = new int[count];
        for (int start = 0; start < count; start += PIECE_VALUES) {
            int length = Math.min(PIECE_VALUES, count - start);
            ByteBuffer source = next(length * bytes);
            for (int index = start; index < start + length; index++) {
                values[index] = bytes == Short.BYTES ? source.getChar() : source.getInt();
            }
        }
        return values;
    }

    private ByteBuffer next(int length) throws IOException {
        Progress.checkCancelled(listener);
        if (stream.readNBytes(piece, 0, length) < length) {
            throw new IOException("the file is cut off");
        }
        return ByteBuffer.wrap(piece).order(ByteOrder.LITTLE_ENDIAN);
    }
}
