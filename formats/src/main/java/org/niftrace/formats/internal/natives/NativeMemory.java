package org.niftrace.formats.internal.natives;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.internal.io.NativeLibraries;

/** Native buffers that are too large for LWJGL's stack, and are freed together. */
public final class NativeMemory implements AutoCloseable {
    private final List<Long> addresses = new ArrayList<>();

    public NativeMemory() {
        NativeLibraries.prepare();
    }

    public ByteBuffer bytes(int count) {
        return MemoryUtil.memByteBuffer(allocate(count), count);
    }

    public FloatBuffer floats(int count) {
        return MemoryUtil.memFloatBuffer(allocate((long) count * Float.BYTES), count);
    }

    public ByteBuffer copyOf(byte[] bytes) {
        return bytes(bytes.length).put(0, bytes);
    }

    private long allocate(long size) {
        long address = MemoryUtil.nmemAllocChecked(size);
        addresses.add(address);
        return address;
    }

    @Override
    public void close() {
        addresses.forEach(MemoryUtil::nmemFree);
    }
}
