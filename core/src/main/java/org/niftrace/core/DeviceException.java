package org.niftrace.core;

/**
 * A GPU, its driver or a cluster failed while it was in use, for example by running out of memory. The message names the cause.
 */
public final class DeviceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DeviceException(String message) {
        super(message);
    }

    public DeviceException(String message, Throwable cause) {
        super(message, cause);
    }
}
