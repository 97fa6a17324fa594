package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.wavefront.internal.sampling.UniformPairs;

/**
 * The random numbers of many light samples, and the points of the environment map that they choose. Those do not
 * depend on the surface, so they are all looked up in advance, where their cache misses overlap.
 */
public final class LightDraws {
    final float[] choices;
    final UniformPairs pairs;

    /** From 0 to 1 over the map. */
    final float[] across;

    final float[] down;

    /** The probability of the map's cell. */
    final float[] probability;

    final Vector3Array radiance;
    final Vector3f scratch = new Vector3f();

    /** Follows these arrays, whatever is put in them later. */
    public LightDraws(float[] choices, UniformPairs pairs) {
        this.choices = choices;
        this.pairs = pairs;
        across = new float[choices.length];
        down = new float[choices.length];
        probability = new float[choices.length];
        radiance = new Vector3Array(choices.length);
    }
}
