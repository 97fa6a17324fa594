package org.niftrace.formats.internal.spill;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A list of floats in a scratch file. It is first appended to, and then read and changed in place through mappings. */
final class SpilledFloats {
    private static final int WINDOW_BITS = 24;
    private static final int WINDOW = 1 << WINDOW_BITS;

    private final Path file;
    private final ByteBuffer pending = ByteBuffer.allocate(1 << 18).order(ByteOrder.nativeOrder());
    private @Nullable FloatBuffer[] windows = {};
    private long size;

    SpilledFloats(Path file) {
        this.file = file;
    }

    long size() {
        return size;
    }

    void add(float value) {
        if (!pending.hasRemaining()) {
            flush();
        }
        pending.putFloat(value);
        size++;
    }

    /** Zeros are written out, since a full disk under a sparse mapping would end the process. */
    void padTo(long wanted) {
        while (size < wanted) {
            add(0);
        }
    }

    /** Ends the appending. Later calls drop the mappings, whose pages count as resident until they are collected. */
    void remap() {
        flush();
        windows = new FloatBuffer[(int) (size >> WINDOW_BITS) + 1];
    }

    float get(long index) {
        return windowOf(index).get((int) index & (WINDOW - 1));
    }

    void increase(long index, float amount) {
        windowOf(index).put((int) index & (WINDOW - 1), get(index) + amount);
    }

    private FloatBuffer windowOf(long index) {
        int number = (int) (index >> WINDOW_BITS);
        FloatBuffer window = windows[number];
        if (window == null) {
            long first = (long) number << WINDOW_BITS;
            window = ScratchFiles.map(file, first, (int) Math.min(WINDOW, size - first));
            windows[number] = window;
        }
        return window;
    }

    private void flush() {
        if (pending.position() > 0) {
            ScratchFiles.append(file, pending.array(), pending.position());
            pending.clear();
        }
    }
}
