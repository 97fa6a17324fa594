package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.niftrace.api.Doctor;
import org.niftrace.api.Machine;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn.Knob;

@OnGpu
@Slow
class CudaDoctorTest {
    @Test
    void aWorkingGpuIsDescribedAndAgreesWithTheCpu() {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");

        assertThat(Niftrace.run("doctor").succeeded().out())
                .containsPattern("Driver +NVIDIA .*for CUDA \\d+")
                .containsPattern("Card +.*compute capability")
                .containsPattern("Kernels +PTX 8.0, and machine code for sm_75")
                .containsPattern("cuDNN +version \\d")
                .containsPattern("CUDA, training +ok")
                .containsPattern("CUDA, exact +ok")
                .containsPattern("CUDA +ok")
                .containsPattern("CUDA, OpenGL +ok");
    }

    @Test
    void aGpuThatComputesWronglyFailsItsTrials() {
        Knob.BROKEN_TENSOR_CORES.set(1);

        Niftrace run = Niftrace.run("doctor");

        assertThat(run.status()).isOne();
        assertThat(run.out())
                .containsPattern("CUDA +none: the GPU failed its check")
                .containsPattern("CUDA, exact +ok")
                .containsPattern("CUDA +FAILED");
    }

    @Test
    void anOldDriverGetsAdvice() {
        Knob.DRIVER_VERSION.set(11_040);

        assertThat(Doctor.components(ProgressListener.NONE))
                .filteredOn(component -> component.name().equals("Driver"))
                .singleElement()
                .satisfies(driver -> {
                    assertThat(driver.finding().description()).endsWith("for CUDA 11.4, is too old");
                    assertThat(driver.advice()).contains("install version 525 or later");
                });
    }
}
