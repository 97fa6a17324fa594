package org.niftrace.cuda.internal.driver;

import org.niftrace.core.internal.Resources;
import org.niftrace.cuda.internal.driver.Cudnn.Convolution;
import org.niftrace.cuda.internal.layout.DeviceBuffer;

/** The calls into one major version of cuDNN. The context must be current in each, and each throws if it fails. */
interface CudnnBinding extends AutoCloseable {
    /** With the algorithms that the bindings choose, all three support three dimensions and are deterministic. */
    enum Operation {
        /** From x and the filter to y. */
        FORWARD,
        /** From the filter and y to x. */
        BACKWARD_DATA,
        /** From x and y to the filter's gradients. */
        BACKWARD_FILTER
    }

    /** An operation whose descriptors have been made. */
    interface Described {
        long workspaceBytes();

        void run(DeviceBuffer first, DeviceBuffer second, DeviceBuffer workspace, DeviceBuffer result);
    }

    /** As cuDNN numbers it. */
    long version();

    /** Closing the resources destroys the descriptors. */
    Described describe(Operation operation, Convolution convolution, Resources descriptors);

    @Override
    void close();
}
