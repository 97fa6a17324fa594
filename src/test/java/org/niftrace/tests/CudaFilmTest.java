package org.niftrace.tests;

import org.niftrace.api.Backend;
import org.niftrace.cuda.testing.OnGpu;

@OnGpu
class CudaFilmTest extends FilmContract {
    CudaFilmTest() {
        super(Backend.CUDA);
    }
}
