package org.niftrace.cuda.internal.driver;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.internal.Resources;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Layout;

/** Buffers on the device that are freed together, and copies to and from them. An empty buffer is a null pointer. */
public final class Memory implements AutoCloseable {
    /** Computed 32-bit words are sent this many at a time, so that a huge mesh needs no copy on the heap. */
    private static final int CHUNK = 1 << 18;

    /** JCuda shows a pointer's address only to subclasses. */
    private static final class Allocation extends CUdeviceptr {
        long address() {
            return getNativePointer();
        }
    }

    private final Context context;
    private final Resources allocations = new Resources();

    public Memory(Device device) {
        this(device.context());
    }

    Memory(Context context) {
        this.context = context;
    }

    /** Allocates an uninitialized array of a type that has a {@link Layout}. */
    public DeviceBuffer allocate(Class<?> type, long count) {
        return allocate(count * Layout.of(type).size());
    }

    public DeviceBuffer zeroed(Class<?> type, long count) {
        DeviceBuffer buffer = allocate(type, count);
        fill(buffer, 0, buffer.bytes() / Integer.BYTES);
        return buffer;
    }

    public DeviceBuffer upload(byte[] bytes) {
        DeviceBuffer buffer = allocate(bytes.length);
        write(buffer, 0, Pointer.to(bytes), bytes.length);
        return buffer;
    }

    public DeviceBuffer upload(float[] values) {
        DeviceBuffer buffer = allocate(float.class, values.length);
        write(buffer, values, values.length);
        return buffer;
    }

    public DeviceBuffer upload(int[] values) {
        DeviceBuffer buffer = allocate(int.class, values.length);
        write(buffer, values, values.length);
        return buffer;
    }

    public DeviceBuffer upload(Record struct) {
        return upload(struct.getClass(), List.of(struct));
    }

    public DeviceBuffer upload(Class<?> type, List<?> values) {
        return upload(Layout.pack(type, values));
    }

    public DeviceBuffer uploadFloats(int count, IntToDoubleFunction valueAt) {
        return uploadInts(count, index -> Float.floatToRawIntBits((float) valueAt.applyAsDouble(index)));
    }

    public DeviceBuffer uploadInts(int count, IntUnaryOperator valueAt) {
        DeviceBuffer buffer = allocate(int.class, count);
        writeInts(buffer, count, valueAt);
        return buffer;
    }

    /**
     * As {@link #uploadInts}, for data of which kernels read little. It stays in the host's memory, pinned, and they read
     * it over the bus. If the system pins no more, it goes to the device.
     */
    public DeviceBuffer pinInts(int count, IntUnaryOperator valueAt) {
        long bytes = (long) count * Integer.BYTES;
        long onHost = count == 0 ? MemoryUtil.NULL : pin(bytes);
        if (onHost == MemoryUtil.NULL) {
            return uploadInts(count, valueAt);
        }
        allocations.onClose(() -> context.release("free memory", () -> DriverLibrary.call("cuMemFreeHost", onHost)));
        for (int index = 0; index < count; index++) {
            MemoryUtil.memPutInt(onHost + (long) index * Integer.BYTES, valueAt.applyAsInt(index));
        }
        // With unified addressing, which every supported system has, kernels see it at the same address.
        return new DeviceBuffer(onHost, bytes);
    }

    /** Copies an array's first values to a buffer's start. */
    public void write(DeviceBuffer buffer, int[] values, int count) {
        write(buffer, 0, Pointer.to(values), (long) count * Integer.BYTES);
    }

    /** Copies an array's first values to a buffer's start. */
    public void write(DeviceBuffer buffer, float[] values, int count) {
        write(buffer, 0, Pointer.to(values), (long) count * Float.BYTES);
    }

    /** Sets a buffer's first words. */
    public void writeInts(DeviceBuffer buffer, int count, IntUnaryOperator valueAt) {
        int[] chunk = new int[Math.min(CHUNK, count)];
        for (long first = 0; first < count; first += CHUNK) {
            int size = (int) Math.min(CHUNK, count - first);
            for (int index = 0; index < size; index++) {
                chunk[index] = valueAt.applyAsInt((int) first + index);
            }
            write(buffer, first * Integer.BYTES, Pointer.to(chunk), (long) size * Integer.BYTES);
        }
    }

    /** Sets a buffer's first words. */
    public void fill(DeviceBuffer buffer, int word, long count) {
        if (count > 0) {
            CUdeviceptr start = range(buffer, 0, count * Integer.BYTES);
            context.call("clear memory", () -> JCudaDriver.cuMemsetD32(start, word, count));
        }
    }

    /** Waits for all launches, and fills the array from the buffer's start. */
    public float[] read(DeviceBuffer buffer, float[] values) {
        read(buffer, Pointer.to(values), (long) values.length * Float.BYTES);
        return values;
    }

    /** Waits for all launches, and fills the array from the buffer's start. */
    public void read(DeviceBuffer buffer, double[] values) {
        read(buffer, Pointer.to(values), (long) values.length * Double.BYTES);
    }

    public void write(DeviceBuffer buffer, double[] values) {
        write(buffer, 0, Pointer.to(values), (long) values.length * Double.BYTES);
    }

    /** Waits for all launches, and returns the buffer's first word. */
    public int readInt(DeviceBuffer buffer) {
        int[] value = new int[1];
        read(buffer, Pointer.to(value), Integer.BYTES);
        return value[0];
    }

    /** Frees all buffers. New ones may be allocated afterwards. */
    @Override
    public void close() {
        allocations.close();
    }

    private DeviceBuffer allocate(long bytes) {
        if (bytes == 0) {
            return DeviceBuffer.NULL;
        }
        Allocation allocation = new Allocation();
        context.call(
                String.format(Locale.ROOT, "allocate %,d bytes", bytes),
                () -> JCudaDriver.cuMemAlloc(allocation, bytes));
        allocations.onClose(() -> context.release("free memory", () -> JCudaDriver.cuMemFree(allocation)));
        return new DeviceBuffer(allocation.address(), bytes);
    }

    /** Returns null if the system pins no more. */
    private long pin(long bytes) {
        try (MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer address = stack.callocPointer(1);
            context.call("pin memory", () -> {
                int result = DriverLibrary.call(
                        "cuMemHostAlloc", address.address(), bytes, JCudaDriver.CU_MEMHOSTALLOC_DEVICEMAP);
                if (result != CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
                    return result;
                }
                address.put(0, MemoryUtil.NULL);
                return CUresult.CUDA_SUCCESS;
            });
            return address.get(0);
        }
    }

    private void write(DeviceBuffer buffer, long offset, Pointer source, long bytes) {
        if (bytes > 0) {
            CUdeviceptr start = range(buffer, offset, bytes);
            context.call("copy to the GPU", () -> JCudaDriver.cuMemcpyHtoD(start, source, bytes));
        }
    }

    private void read(DeviceBuffer buffer, Pointer target, long bytes) {
        if (bytes > 0) {
            CUdeviceptr start = range(buffer, 0, bytes);
            context.call("finish its work", () -> JCudaDriver.cuMemcpyDtoH(target, start, bytes));
        }
    }

    private static CUdeviceptr range(DeviceBuffer buffer, long offset, long bytes) {
        Objects.checkFromIndexSize(offset, bytes, buffer.bytes());
        return new CUdeviceptr().withByteOffset(buffer.address() + offset);
    }
}
