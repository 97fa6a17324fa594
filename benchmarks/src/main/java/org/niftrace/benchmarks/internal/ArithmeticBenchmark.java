package org.niftrace.benchmarks.internal;

import java.util.Random;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.lsnif.internal.query.Queries;
import org.niftrace.wavefront.internal.sampling.Sobol;
import org.niftrace.wavefront.internal.sampling.UniformPairs;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** The kernels that need no scene. */
public class ArithmeticBenchmark extends KernelBenchmark {
    private static final LayerKernels KERNELS = LayerKernels.best();
    private static final int WIDTH = 32;
    private static final int PAIRS = 256;

    private final Random random = new Random(1);
    private final Matrix weights = randomMatrix(WIDTH, WIDTH);
    private final Matrix inputs = randomMatrix(WIDTH, Queries.LANES);
    private final Matrix outputs = Matrix.allocate(WIDTH, Queries.LANES);
    private final Sobol sobol = new Sobol(PAIRS);
    private final int[] keys = random.ints(PAIRS).toArray();
    private final int[] samples = random.ints(PAIRS, 0, 1024).toArray();
    private final UniformPairs pairs = UniformPairs.allocate(PAIRS);

    @Benchmark
    @OperationsPerInvocation(Queries.LANES)
    public Matrix hiddenLayerOfAQuery() {
        KERNELS.multiply(weights, inputs, outputs, WIDTH, WIDTH, Queries.LANES);
        KERNELS.leakyRelu(outputs.values(), outputs.values().length);
        return outputs;
    }

    @Benchmark
    @OperationsPerInvocation(PAIRS)
    public UniformPairs sobolPair() {
        sobol.draw(keys, samples, PAIRS, pairs);
        return pairs;
    }

    private Matrix randomMatrix(int rows, int columns) {
        Matrix matrix = Matrix.allocate(rows, columns);
        for (int index = 0; index < rows * columns; index++) {
            matrix.values()[index] = random.nextFloat(-1, 1);
        }
        return matrix;
    }
}
