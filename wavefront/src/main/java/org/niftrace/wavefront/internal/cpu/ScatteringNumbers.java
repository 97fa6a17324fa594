package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.light.LightDraws;
import org.niftrace.wavefront.internal.material.Scattering;
import org.niftrace.wavefront.internal.sampling.Sobol;
import org.niftrace.wavefront.internal.sampling.UniformPairs;

/** Draws the random numbers with which a block of paths scatter. One thread's scratch memory. */
final class ScatteringNumbers {
    final Lanes roulette = new Lanes();

    private final Sobol sobol = new Sobol(Lanes.COUNT);
    private final UniformPairs pairs = UniformPairs.allocate(Lanes.COUNT);
    private final int[] bounceKeys = new int[Lanes.COUNT];
    private final int[] keys = new int[Lanes.COUNT];
    private final int[] sampleNumbers = new int[Lanes.COUNT];

    /** Without light draws, only the others are set. */
    void draw(
            TileSamples samples,
            RayQueue paths,
            int[] list,
            int count,
            @Nullable LightDraws light,
            Scattering scattering) {
        for (int lane = 0; lane < count; lane++) {
            int sample = paths.sample[list[lane]];
            bounceKeys[lane] = samples.bounceKey(sample, paths.bounces[list[lane]]);
            sampleNumbers[lane] = samples.number[sample];
        }
        drawPairs(TileSamples.CHOICES, count);
        scattering.choice.load(pairs.v(), 0, count);
        if (light != null) {
            light.choice.load(pairs.u(), 0, count);
            drawPairs(TileSamples.LIGHT, count);
            light.u.load(pairs.u(), 0, count);
            light.v.load(pairs.v(), 0, count);
        }
        drawPairs(TileSamples.SCATTERING, count);
        scattering.u.load(pairs.u(), 0, count);
        scattering.v.load(pairs.v(), 0, count);

        sobol.deriveKeys(bounceKeys, TileSamples.ROULETTE, keys, count);
        sobol.drawIndependent(keys, sampleNumbers, count, pairs.u());
        roulette.load(pairs.u(), 0, count);
    }

    /** Draws two more numbers for the paths of the last {@link #draw}. */
    void drawMore(int purpose, int count, Lanes first, Lanes second) {
        drawPairs(purpose, count);
        first.load(pairs.u(), 0, count);
        second.load(pairs.v(), 0, count);
    }

    private void drawPairs(int purpose, int count) {
        sobol.deriveKeys(bounceKeys, purpose, keys, count);
        sobol.draw(keys, sampleNumbers, count, pairs);
    }
}
