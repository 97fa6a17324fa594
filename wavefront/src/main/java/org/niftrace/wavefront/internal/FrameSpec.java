package org.niftrace.wavefront.internal;

import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;

/**
 * What to render of a scene.
 *
 * @param samples paths for each pixel of the whole render, which decides where each of them lies
 * @param bounces the most scattering events on a path
 * @param clamp the brightest that light may count which has scattered twice or more; infinite for no limit
 * @param regularizes whether a path that has taken a wide lobe sees small lights only in blurred reflections and refractions from there on
 * @param guided whether pilot paths first learn where its light comes from
 */
public record FrameSpec(
        View view, int samples, int bounces, long seed, float clamp, boolean regularizes, boolean guided) {
    /** A guided one. */
    public FrameSpec(View view, int samples, int bounces, long seed, float clamp, boolean regularizes) {
        this(view, samples, bounces, seed, clamp, regularizes, true);
    }

    /** The seed, mixed into a key for {@link Hashes#combine}. */
    public int seedKey() {
        return Hashes.keyOf(seed);
    }

    /** The width of a camera ray's cone at its origin. */
    public float coneWidth() {
        return (float) (view.pixelWidth() * sampleSpacing());
    }

    /** The angle at which that cone widens, in radians. */
    public float coneSpread() {
        return (float) (view.pixelAngle() * sampleSpacing());
    }

    /** In pixels. The samples filter a texture too, so a cone as wide as the pixel would blur it. */
    private double sampleSpacing() {
        return Math.max(1 / Math.sqrt(samples), 1.0 / SamplePass.MAX_SIDE);
    }
}
