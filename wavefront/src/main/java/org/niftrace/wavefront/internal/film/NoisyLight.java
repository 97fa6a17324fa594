package org.niftrace.wavefront.internal.film;

import org.niftrace.core.internal.ray.Vector3Array;

/**
 * The light that arrives at each pixel's surface, with its noise.
 *
 * @param brightness the sum of the three colours
 * @param variance of the brightness
 */
record NoisyLight(Vector3Array colors, float[] brightness, float[] variance) {

    static NoisyLight of(Vector3Array colors, float[] variance) {
        float[] brightness = new float[variance.length];
        for (int pixel = 0; pixel < brightness.length; pixel++) {
            brightness[pixel] = colors.x[pixel] + colors.y[pixel] + colors.z[pixel];
        }
        return new NoisyLight(colors, brightness, variance);
    }
}
