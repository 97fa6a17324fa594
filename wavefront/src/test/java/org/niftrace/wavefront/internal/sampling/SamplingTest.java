package org.niftrace.wavefront.internal.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.joml.Vector2f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Distribution;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.wavefront.internal.ChiSquare;

class SamplingTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void everyBlockOfSobolPairsIsStratifiedInAllShapes(int block) {
        int key = Hashes.combine(7, block);
        for (int columns = 1; columns <= 256; columns *= 2) {
            Set<Integer> cells = new HashSet<>();
            for (int sample = 256 * block; sample < 256 * (block + 1); sample++) {
                Vector2f pair = pair(key, sample);
                cells.add((int) (pair.x * columns) + columns * (int) (pair.y * 256 / columns));
            }
            assertThat(cells).hasSize(256);
        }
    }

    @Test
    void oneSampleIsUniformOverTheKeys() {
        AtomicInteger pixel = new AtomicInteger();
        Vector2f pair = new Vector2f();
        ChiSquare.Sampler sampler = (random, direction) -> {
            pair.set(pair(Hashes.combine(0, pixel.getAndIncrement()), 5));
            Directions.uniformSphere(pair.x, pair.y, direction);
            return true;
        };
        assertThat(ChiSquare.pValue(sampler, direction -> 1 / (4 * Math.PI))).isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    @Test
    void pairsWithDifferentKeysAreUncorrelated() {
        double sum = 0;
        for (int sample = 0; sample < 4096; sample++) {
            sum += (pair(Hashes.combine(1, 0), sample).x - 0.5) * (pair(Hashes.combine(1, 1), sample).x - 0.5);
        }
        assertThat(12 * sum / 4096).isCloseTo(0, within(0.08));
    }

    @Test
    void aDistributionChoosesByWeightAndNeverAZero() {
        Distribution distribution = new Distribution(new double[] {0, 1, 0, 0, 5, 2, 0});
        int[] counts = new int[7];
        for (int step = 0; step < 800; step++) {
            counts[distribution.choose((step + 0.5f) / 800)]++;
        }
        assertThat(counts).containsExactly(0, 100, 0, 0, 500, 200, 0);
        assertThat(List.of(distribution.choose(0), distribution.choose(Scalars.BELOW_ONE)))
                .containsExactly(1, 5);
    }

    @Test
    void aPairDoesNotDependOnItsBatch() {
        int[] keys = new Random(1).ints(80).toArray();
        int[] samples = IntStream.range(0, 80).toArray();
        UniformPairs pairs = UniformPairs.allocate(80);
        new Sobol(80).draw(keys, samples, 77, pairs);
        for (int place = 0; place < 77; place++) {
            assertThat(new Vector2f(pairs.u()[place], pairs.v()[place])).isEqualTo(pair(keys[place], place));
        }
    }

    @Test
    void theVectorKernelsGiveTheScalarOnesBits() {
        assertThat(resultsOf(new VectorSobolKernels())).isEqualTo(resultsOf(new ScalarSobolKernels()));
    }

    private static float[] resultsOf(SobolKernels kernels) {
        int[] keys = new Random(1).ints(80).toArray();
        int[] values = new int[80];
        float[] numbers = new float[80];
        kernels.mix(keys, 5, values, 77);
        kernels.timesPascalMatrix(values, values, 77);
        kernels.scrambleReversed(values, keys, 77);
        kernels.reverse(values, values, 77);
        kernels.toUnits(values, numbers, 77);
        return Arrays.copyOf(numbers, 77);
    }

    private static Vector2f pair(int key, int sample) {
        UniformPairs pairs = UniformPairs.allocate(Simd.MAX_LANES);
        new Sobol(Simd.MAX_LANES)
                .draw(
                        Arrays.copyOf(new int[] {key}, Simd.MAX_LANES),
                        Arrays.copyOf(new int[] {sample}, Simd.MAX_LANES),
                        1,
                        pairs);
        return new Vector2f(pairs.u()[0], pairs.v()[0]);
    }
}
