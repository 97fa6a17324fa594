package org.niftrace.splats.internal.raster;

import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.ray.Vector3Array;

/**
 * For each sample of a G-buffer, what the splats in front of its surface do: its radiance is {@link #light} plus
 * {@link #passing} times what lies behind. Splats blend in sRGB, where light does not add up. These two are chosen so
 * that the sum is that blend's exactly over black and over white. It is reused.
 */
public final class SplatLayer {
    public final Vector3Array light;
    public final Vector3Array passing;

    /** For the film's features: the share that the splats cover, and the depth and instance at which half is covered. */
    public final float[] opacity;

    public final float[] depth;
    public final int[] instance;

    public SplatLayer(int capacity) {
        light = new Vector3Array(capacity);
        passing = new Vector3Array(capacity);
        opacity = new float[capacity];
        depth = new float[capacity];
        instance = new int[capacity];
    }

    /** This one, or a new one if it is too small. */
    public SplatLayer withRoomFor(Region samples) {
        return samples.area() <= opacity.length ? this : new SplatLayer(samples.area());
    }

    /** Takes premultiplied red, green and blue in sRGB, and the share that passes. */
    void set(int sample, float[] blend, int at, float frontDepth, int frontId) {
        float open = blend[at + 3];
        for (int channel = 0; channel < 3; channel++) {
            float overBlack = open == 1 ? 0 : Srgb.decode(Math.min(1, blend[at + channel]));
            light.along(channel)[sample] = overBlack;
            passing.along(channel)[sample] =
                    open == 1 ? 1 : Srgb.decode(Math.min(1, blend[at + channel] + open)) - overBlack;
        }
        opacity[sample] = 1 - open;
        depth[sample] = frontDepth;
        instance[sample] = frontId;
    }

    void copy(int sample, int source) {
        light.copy(sample, light, source);
        passing.copy(sample, passing, source);
        opacity[sample] = opacity[source];
        depth[sample] = depth[source];
        instance[sample] = instance[source];
    }
}
