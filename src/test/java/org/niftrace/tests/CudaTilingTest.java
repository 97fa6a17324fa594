package org.niftrace.tests;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.api.Backend;

@OnGpu
class CudaTilingTest extends TilingContract {
    CudaTilingTest() {
        super(Backend.CUDA);
    }
}
