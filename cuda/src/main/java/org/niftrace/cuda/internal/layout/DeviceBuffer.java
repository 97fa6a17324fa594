package org.niftrace.cuda.internal.layout;

import java.util.Objects;

/** Memory on the device. In a struct, it is a pointer to its start. */
public record DeviceBuffer(long address, long bytes) {
    public static final DeviceBuffer NULL = new DeviceBuffer(0, 0);

    /** Some of its bytes. */
    public DeviceBuffer slice(long offset, long length) {
        return new DeviceBuffer(address + Objects.checkFromIndexSize(offset, length, bytes), length);
    }
}
