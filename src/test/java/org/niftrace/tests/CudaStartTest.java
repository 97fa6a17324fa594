package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.Renderer;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn.Knob;

/** Which code the driver gets, and what the user is told about a card that is not used. */
@OnGpu
@Slow
class CudaStartTest {
    private static final Scene CUBE = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 5, 30))
            .add(Pictures.cube(Interiors.CLAY, new Matrix4d()))
            .build();

    private final RecordingListener listener = new RecordingListener();

    @ParameterizedTest
    @CsvSource({
        "DRIVER_VERSION, 11080, 'the driver, for CUDA 11.8, is too old; install a newer one'",
        "CAPABILITY, 61, 'compute capability 7.5 or later, and found Host stand-in, compute capability 6.1'",
        "START_RESULT, 803, restart the machine",
        "START_RESULT, 999, CUDA_ERROR_UNKNOWN"
    })
    void aCardThatCannotBeUsedGetsOneLine(Knob knob, long value, String reason) {
        knob.set(value);

        assertThat(chosenBackend()).isEqualTo(Backend.CPU);
        assertThat(listener.warnings)
                .singleElement()
                .asString()
                .startsWith("using the CPU, because")
                .contains(reason)
                .hasLineCount(1);
    }

    /** The build has no machine code for compute capability 10.0. */
    @ParameterizedTest
    @CsvSource({"1, 75, 0", "1, 89, 0", "1, 100, 1", "0, 75, 1"})
    void theDriverCompilesOnlyIfItTakesNoMachineCode(int takesMachineCode, int capability, int compilations) {
        Knob.TAKES_MACHINE_CODE.set(takesMachineCode);
        Knob.CAPABILITY.set(capability);
        Knob.COMPILATIONS.set(0);

        assertThat(chosenBackend()).isEqualTo(Backend.CUDA);
        assertThat(Knob.COMPILATIONS.get()).isEqualTo(compilations);
        assertThat(listener.warnings).isEmpty();
        assertThat(listener.notes).isEmpty();
    }

    @Test
    void aLongCompilationIsAnnounced() {
        Knob.COMPILE_MILLISECONDS.set(1500);

        assertThat(chosenBackend()).isEqualTo(Backend.CUDA);
        assertThat(listener.notes).singleElement().asString().contains("the driver is compiling");
    }

    private Backend chosenBackend() {
        try (Renderer renderer = Pictures.renderer(
                CUBE, Pictures.options(Geometry.EXACT).backend(Backend.AUTO).primary(Primary.JAVA), listener)) {
            return renderer.backend();
        }
    }
}
