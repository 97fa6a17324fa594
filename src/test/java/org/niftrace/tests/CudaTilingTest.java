package org.niftrace.tests;

import org.niftrace.api.Backend;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;

@OnGpu
@Slow
class CudaTilingTest extends TilingTest {
    @Override
    Backend backend() {
        return Backend.CUDA;
    }
}
