package org.niftrace.core.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes little-endian numbers to a stream, a large piece at a time. */
public final class NumberWriter {
    private final OutputStream stream;
    private final byte[] piece = new byte[1 << 16];
    private final ByteBuffer pending = ByteBuffer.wrap(piece).order(ByteOrder.LITTLE_ENDIAN);

    public NumberWriter(OutputStream stream) {
        this.stream = stream;
    }

    /** Writes the lowest bytes of a value. */
    public void put(int value, int bytes) throws IOException {
        if (pending.remaining() < Integer.BYTES) {
            flush();
        }
        pending.putInt(pending.position(), value).position(pending.position() + bytes);
    }

    public void putInt(int value) throws IOException {
        put(value, Integer.BYTES);
    }

    public void putFloat(float value) throws IOException {
        putInt(Float.floatToRawIntBits(value));
    }

    public void flush() throws IOException {
        stream.write(piece, 0, pending.position());
        pending.clear();
    }
}
