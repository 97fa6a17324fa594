package org.niftrace.wavefront.internal.cpu;

import org.niftrace.wavefront.internal.sampling.Sobol;
import org.niftrace.wavefront.internal.sampling.UniformPairs;

/** The stratified numbers with which a list of paths scatter, by their places in that list. */
final class ScatteringNumbers {
    /** The first number chooses a light, and the second a lobe. */
    final UniformPairs choices;

    final UniformPairs light;
    final UniformPairs direction;

    private final Sobol sobol;
    private final int[] bounceKeys;
    private final int[] keys;
    private final int[] sampleNumbers;

    ScatteringNumbers(int capacity) {
        choices = UniformPairs.allocate(capacity);
        light = UniformPairs.allocate(capacity);
        direction = UniformPairs.allocate(capacity);
        sobol = new Sobol(capacity);
        bounceKeys = new int[capacity];
        keys = new int[capacity];
        sampleNumbers = new int[capacity];
    }

    void draw(TileSamples samples, RayQueue paths, int[] list, int count) {
        for (int place = 0; place < count; place++) {
            int sample = paths.sample[list[place]];
            bounceKeys[place] = samples.bounceKey(sample, paths.bounces[list[place]]);
            sampleNumbers[place] = samples.number[sample];
        }
        draw(TileSamples.CHOICES, count, choices);
        draw(TileSamples.LIGHT, count, light);
        draw(TileSamples.SCATTERING, count, direction);
    }

    private void draw(int purpose, int count, UniformPairs pairs) {
        Sobol.deriveKeys(bounceKeys, purpose, keys, count);
        sobol.draw(keys, sampleNumbers, count, pairs);
    }
}
