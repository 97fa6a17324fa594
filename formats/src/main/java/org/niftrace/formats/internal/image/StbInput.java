package org.niftrace.formats.internal.image;

import org.lwjgl.stb.STBIIOCallbacks;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.internal.Scalars;

/**
 * Feeds stb a file's bytes and notices when it wants more than there are. Left alone, stb makes up the missing part
 * of a JPEG, TGA or BMP file and reports success.
 */
final class StbInput implements AutoCloseable {
    private final byte[] bytes;
    final STBIIOCallbacks callbacks;
    private int position;
    private long readAheadAddress = MemoryUtil.NULL;
    private boolean ranOut;

    StbInput(byte[] bytes) {
        this.bytes = bytes;
        callbacks = STBIIOCallbacks.calloc()
                .read((user, address, count) -> read(address, count))
                .skip((user, count) -> position += Scalars.clamp(count, -position, bytes.length - position))
                .eof(user -> position == bytes.length ? 1 : 0);
    }

    boolean ranOut() {
        return ranOut;
    }

    /**
     * stb's first read fills its read-ahead buffer, which it refills when it needs at least one more byte. A read
     * to any other address is for bytes that it needs in full.
     */
    private int read(long address, int wanted) {
        if (readAheadAddress == MemoryUtil.NULL) {
            readAheadAddress = address;
        }
        int given = Scalars.clamp(wanted, 0, bytes.length - position);
        ranOut |= given < (address == readAheadAddress ? 1 : wanted);
        if (given > 0) {
            MemoryUtil.memByteBuffer(address, given).put(bytes, position, given);
            position += given;
        }
        return given;
    }

    @Override
    public void close() {
        callbacks.read().free();
        callbacks.skip().free();
        callbacks.eof().free();
        callbacks.free();
    }
}
