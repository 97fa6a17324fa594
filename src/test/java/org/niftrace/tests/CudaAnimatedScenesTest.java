package org.niftrace.tests;

import org.niftrace.api.Backend;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;

@OnGpu
@Slow
class CudaAnimatedScenesTest extends AnimatedScenesTest {
    @Override
    Backend backend() {
        return Backend.CUDA;
    }
}
