package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.simd.Simd;
import org.niftrace.wavefront.internal.sampling.Sobol;
import org.niftrace.wavefront.internal.sampling.UniformPairs;

/** Draws stratified numbers one at a time, for rare events. One thread's scratch memory. */
final class SingleNumbers {
    private final TileSamples samples;
    private final Sobol sobol = new Sobol(Simd.MAX_LANES);
    private final UniformPairs pairs = UniformPairs.allocate(Simd.MAX_LANES);
    private final int[] keys = new int[Simd.MAX_LANES];
    private final int[] numbers = new int[Simd.MAX_LANES];

    SingleNumbers(TileSamples samples) {
        this.samples = samples;
    }

    float draw(int sample, int bounce, int purpose) {
        keys[0] = samples.key(sample, bounce, purpose);
        numbers[0] = samples.number[sample];
        sobol.draw(keys, numbers, 1, pairs);
        return pairs.u()[0];
    }
}
