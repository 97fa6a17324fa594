package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.wavefront.internal.film.FilmChannel;

/**
 * The samples of one tile, pixel by pixel, with the light that each has gathered.
 *
 * <p>Every random number is a function of the seed, the pixel, the sample's number, the bounce and its purpose. So
 * threads and both kinds of geometry share their noise, and a comparison shows only real error.
 */
final class TileSamples {
    static final int SIDE = 128;

    /** The purposes of random numbers. Each has its own sequence at each bounce. */
    static final int CHOICES = 0;

    static final int LIGHT = 1;
    static final int SCATTERING = 2;
    static final int ROULETTE = 3;
    private static final int PATH_PASSING = 4;
    private static final int SHADOW_PASSING = 5;
    private static final int PURPOSES = 6;

    /** Further purposes lie past those of the last possible bounce, so that a seed keeps the noise of earlier releases. */
    static final int LIGHT_KIND = 1 << 16;

    static final int GUIDE = LIGHT_KIND + 1;
    static final int PANES = LIGHT_KIND + 2;
    static final int WAVELENGTH = LIGHT_KIND + 3;

    final Vector3Array radiance = new Vector3Array(SIDE * SIDE);
    /** The part of the radiance that is {@link FilmChannel#INDIRECT}. */
    final Vector3Array indirect = new Vector3Array(SIDE * SIDE);
    /** Whether the path's first scattering was in a wide lobe. */
    final boolean[] startsWide = new boolean[SIDE * SIDE];

    final int[] pixelKey = new int[SIDE * SIDE];

    /** Kept only where splats are rasterized. */
    final int[] placeInSplatLayer = new int[SIDE * SIDE];

    /** The sample's number among all of its pixel's. */
    final int[] number = new int[SIDE * SIDE];

    /** Whether the film has features, and so needs {@link #indirect} and {@link #startsWide}. */
    boolean keepsIndirect;

    /** Combined with a purpose, it gives the key of that purpose's numbers. */
    int bounceKey(int sample, int bounce) {
        return pixelKey[sample] + bounce * PURPOSES * Hashes.GOLDEN_RATIO;
    }

    /**
     * Random bits that decide whether a ray passes something half opaque. They are new for each instance, or two such
     * in a row would pass half of the light instead of a quarter.
     */
    int passingKey(RayQueue queue, int index, int instance) {
        int sample = queue.sample[index];
        int key = key(sample, queue.bounces[index], queue.shadows ? SHADOW_PASSING : PATH_PASSING);
        return Hashes.combine(Hashes.combine(key, instance), number[sample]);
    }

    int key(int sample, int bounce, int purpose) {
        return Hashes.combine(bounceKey(sample, bounce), purpose);
    }
}
