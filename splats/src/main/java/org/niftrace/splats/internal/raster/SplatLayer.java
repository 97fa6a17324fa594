package org.niftrace.splats.internal.raster;

import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.ray.Vector3Array;

/**
 * For each sample of a G-buffer, the effect of the splats in front of its surface: the sample's radiance is {@link
 * #light} plus the transmittance {@link #passing} times the radiance behind. Splats blend in sRGB, which is not linear,
 * so these two are chosen to reproduce that blend exactly over black and over white. Reused.
 */
public final class SplatLayer {
    public final Vector3Array light;
    public final Vector3Array passing;

    /** For the film's feature channels: the splats' opacity, and the depth and instance at which it passes 0.5. */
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

    /** Sets a sample from {@code blend[at]} on: premultiplied red, green and blue in sRGB, and transmittance. */
    void set(int sample, float[] blend, int at, float frontDepth, int frontId) {
        float transmittance = blend[at + 3];
        for (int channel = 0; channel < 3; channel++) {
            float overBlack = transmittance == 1 ? 0 : Srgb.decode(Math.min(1, blend[at + channel]));
            light.along(channel)[sample] = overBlack;
            passing.along(channel)[sample] =
                    transmittance == 1 ? 1 : Srgb.decode(Math.min(1, blend[at + channel] + transmittance)) - overBlack;
        }
        opacity[sample] = 1 - transmittance;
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
