package org.niftrace.cuda.internal;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.visibility.internal.autodiff.Sites;
import org.niftrace.visibility.internal.autodiff.Stencil;

/** Tests each kind of convolution on a tiny grid, since the machine may have any version of cuDNN. */
final class ConvolverCheck {
    private static final int SIDE = 4;
    private static final int INPUTS = Simd.MAX_LANES;
    private static final int OUTPUTS = 2 * Simd.MAX_LANES;
    private static final float TOLERANCE = 1e-3f;

    private ConvolverCheck() {}

    /** Throws a {@link DeviceException} unless the CPU agrees. */
    static void run(Convolver convolver) {
        float[] expected = resultsOf(Convolver.CPU);
        float[] found = resultsOf(convolver);
        if (!IntStream.range(0, expected.length).allMatch(at -> Math.abs(found[at] - expected[at]) < TOLERANCE)) {
            throw new DeviceException("cuDNN's convolutions differ from the CPU's");
        }
    }

    private static float[] resultsOf(Convolver convolver) {
        Sites sites = new Sites(SIDE, IntStream.range(0, SIDE * SIDE * SIDE).filter(place -> place % 3 != 1));
        FloatArrayList results = new FloatArrayList();
        for (Stencil stencil : List.of(
                Stencil.submanifold(sites),
                Stencil.down(sites),
                Stencil.down(sites).reversed())) {
            Matrix input = random(stencil.from().count(), INPUTS);
            Matrix filter = random(stencil.kind().taps() * INPUTS, OUTPUTS);
            Matrix output = Matrix.allocate(stencil.to().count(), OUTPUTS);
            convolver.convolve(stencil, input, filter, output);
            convolver.correlate(stencil, input, output, filter);
            results.addElements(results.size(), output.values());
            results.addElements(results.size(), filter.values());
        }
        return results.toFloatArray();
    }

    private static Matrix random(int rows, int columns) {
        Matrix matrix = Matrix.allocate(rows, columns);
        for (int at = 0; at < matrix.values().length; at++) {
            matrix.values()[at] = Hashes.toUnit(Hashes.combine(Hashes.keyOf(rows), at)) - 0.5f;
        }
        return matrix;
    }
}
