package org.niftrace.wavefront.internal.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.joml.Vector2f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.wavefront.internal.ChiSquare;

class SamplingTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void everyBlockOfSobolPairsIsStratifiedInAllShapes(int block) {
        int key = Hashes.combine(7, block);
        for (int columns = 1; columns <= 256; columns *= 2) {
            Set<Integer> cells = new HashSet<>();
            for (int sample = 256 * block; sample < 256 * (block + 1); sample++) {
                Vector2f pair = Sobol.pair(key, sample, new Vector2f());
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
            Sobol.pair(Hashes.combine(0, pixel.getAndIncrement()), 5, pair);
            Directions.uniformSphere(pair.x, pair.y, direction);
            return true;
        };
        assertThat(ChiSquare.pValue(sampler, direction -> 1 / (4 * Math.PI))).isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    @Test
    void pairsWithDifferentKeysAreUncorrelated() {
        double sum = 0;
        for (int sample = 0; sample < 4096; sample++) {
            sum += (Sobol.pair(Hashes.combine(1, 0), sample, new Vector2f()).x - 0.5)
                    * (Sobol.pair(Hashes.combine(1, 1), sample, new Vector2f()).x - 0.5);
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
}
