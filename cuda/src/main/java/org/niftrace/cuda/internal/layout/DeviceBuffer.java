package org.niftrace.cuda.internal.layout;

/** Memory on the device. In a struct, it is a pointer to its start. */
public record DeviceBuffer(long address, long bytes) {
    public static final DeviceBuffer NULL = new DeviceBuffer(0, 0);
}
