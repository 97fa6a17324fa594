package org.niftrace.core.internal.scene;

import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** The numbers of one splat, as {@link Splats.Builder#add} takes them. */
public final class SplatRecord {
    public static final int POSITION = 0;
    public static final int LOG_SCALE = 3;
    public static final int ROTATION = 6;
    public static final int OPACITY_LOGIT = 10;
    public static final int HARMONICS = 11;

    /** The value of the first spherical harmonic. */
    public static final float CONSTANT_HARMONIC = 0.28209478f;

    /** Beyond these, squares would overflow. */
    private static final float LARGEST = (float) 1e15;

    private static final float LARGEST_LOG = 30;

    private SplatRecord() {}

    public static int coefficientsOf(int degree) {
        return (degree + 1) * (degree + 1);
    }

    public static int sizeOf(int degree) {
        return HARMONICS + 3 * coefficientsOf(degree);
    }

    /** A scale may be 0, and an opacity 0 or 1, so those logarithms may be infinite. */
    public static boolean isValid(float[] splat) {
        float turn = 0;
        for (int at = 0; at < splat.length; at++) {
            boolean isScale = at >= LOG_SCALE && at < ROTATION;
            boolean fits = isScale
                    ? splat[at] < LARGEST_LOG
                    : at == OPACITY_LOGIT ? !Float.isNaN(splat[at]) : Math.abs(splat[at]) < LARGEST;
            if (!fits) {
                return false;
            }
            turn += at >= ROTATION && at < OPACITY_LOGIT ? splat[at] * splat[at] : 0;
        }
        return turn >= Float.MIN_NORMAL;
    }

    /** Around all that show, or else around their centres. */
    public static Bounds boundsOf(float[] splats, int stride) {
        Ellipsoid ellipsoid = new Ellipsoid();
        Bounds shown = Bounds.EMPTY;
        Bounds hidden = Bounds.EMPTY;
        for (int first = 0; first < splats.length; first += stride) {
            int start = first;
            if (ellipsoid.set(at -> splats[start + at])) {
                shown = shown.union(ellipsoid.bounds());
            } else {
                hidden = hidden.union(ellipsoid.bounds());
            }
        }
        return shown.isEmpty() ? hidden : shown;
    }

    /** One of a splat's numbers, by its place in the record. */
    public static float valueOf(Splats splats, int splat, int at) {
        if (at >= HARMONICS) {
            return splats.harmonic(splat, (at - HARMONICS) / 3, (at - HARMONICS) % 3);
        }
        if (at >= ROTATION) {
            return at == OPACITY_LOGIT ? splats.opacityLogit(splat) : splats.rotation(splat, at - ROTATION);
        }
        return at >= LOG_SCALE ? splats.logScale(splat, at - LOG_SCALE) : splats.position(splat, at);
    }
}
