package org.niftrace.tests;

import org.niftrace.api.Backend;
import org.niftrace.cuda.testing.OnGpu;

@OnGpu
class CudaTilingTest extends TilingContract {
    CudaTilingTest() {
        super(Backend.CUDA);
    }
}
