package org.niftrace.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.FroxelSpace;
import org.niftrace.visibility.internal.network.Blocks;
import org.niftrace.visibility.internal.network.Layers;
import org.niftrace.visibility.internal.network.NetworkShape;
import org.niftrace.wavefront.internal.Gpu;

@OnGpu
@Slow
class DenseConvolverTest {
    private Gpu gpu;

    @BeforeEach
    void open() {
        gpu = new CudaDriver().open(ProgressListener.NONE);
    }

    @AfterEach
    void close() {
        if (gpu != null) {
            gpu.close();
        }
    }

    @Test
    void aNetworkAndItsGradientsComeOutAsOnTheCpu() {
        Layers layers = new Layers(new NetworkShape(32, 4, true));
        FroxelGrid occupied = new FroxelGrid(32);
        new SplittableRandom(1).ints(200, 0, 32 * 32 * 32).forEach(occupied::add);
        Blocks blocks = new Blocks(
                new CellObservation(new FroxelSpace(32, 1), occupied, occupied, new short[128 * 128]), layers.shape);

        float[] found = logitsAndGradients(layers, blocks, ((Convolver.Source) gpu).convolver());

        float[] expected = logitsAndGradients(layers, blocks, Convolver.CPU);
        assertThat(IntStream.range(0, expected.length)
                        .mapToDouble(at -> Math.abs(found[at] - expected[at]))
                        .max()
                        .orElseThrow())
                .isLessThan(2e-3);
    }

    @Test
    void wrongConvolutionsAreRefused() {
        StandIn.Knob.BROKEN_CONVOLUTIONS.set(1);

        assertThatThrownBy(((Convolver.Source) gpu)::convolver)
                .isInstanceOf(DeviceException.class)
                .hasMessageContaining("differ from the CPU's");
    }

    @Test
    void aCallThatFailsIsReportedAndLeavesNothingBehind() {
        Convolver convolver = ((Convolver.Source) gpu).convolver();
        for (int call = 0; call < 9; call++) {
            StandIn.Knob.FAILING_CALL.set(StandIn.Knob.CALLS.get() + call);

            assertThatThrownBy(() -> ConvolverCheck.run(convolver))
                    .isInstanceOf(DeviceException.class)
                    .hasMessageContaining("could not");
        }
    }

    private static float[] logitsAndGradients(Layers layers, Blocks blocks, Convolver convolver) {
        Tape tape = Tape.learning(layers.filters.randomParameters(3));
        Tensor logits = layers.logits(tape, layers.encode(tape, blocks, convolver), blocks.froxels);
        Arrays.fill(logits.gradients(), 0, logits.rows, 1);
        FloatArrayList numbers = new FloatArrayList(logits.values);
        numbers.addElements(numbers.size(), tape.backward());
        return numbers.toFloatArray();
    }
}
