package org.niftrace.core.internal.scene;

import java.util.function.IntToDoubleFunction;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** The layout of one splat's floats, as {@link Splats.Builder#add} takes them. */
public final class SplatRecord {
    public static final int POSITION = 0;
    public static final int LOG_SCALE = 3;
    public static final int ROTATION = 6;
    public static final int OPACITY_LOGIT = 10;
    public static final int HARMONICS = 11;

    /** The spherical harmonic of degree 0, which is 1 / (2 sqrt(π)). */
    public static final float SH_C0 = 0.28209478f;

    /** Beyond these, squares would overflow. */
    private static final float MAX_MAGNITUDE = (float) 1e15;

    private static final float MAX_LOG_SCALE = 30;

    private SplatRecord() {}

    public static int coefficientsOf(int degree) {
        return (degree + 1) * (degree + 1);
    }

    public static int sizeOf(int degree) {
        return HARMONICS + 3 * coefficientsOf(degree);
    }

    /** A scale may be 0, and an opacity 0 or 1, so those logarithms may be infinite. */
    public static boolean isValid(float[] splat) {
        float quaternionLengthSquared = 0;
        for (int offset = 0; offset < splat.length; offset++) {
            boolean isScale = offset >= LOG_SCALE && offset < ROTATION;
            boolean fits = isScale
                    ? splat[offset] < MAX_LOG_SCALE
                    : offset == OPACITY_LOGIT ? !Float.isNaN(splat[offset]) : Math.abs(splat[offset]) < MAX_MAGNITUDE;
            if (!fits) {
                return false;
            }
            quaternionLengthSquared += offset >= ROTATION && offset < OPACITY_LOGIT ? splat[offset] * splat[offset] : 0;
        }
        return quaternionLengthSquared >= Float.MIN_NORMAL;
    }

    /** The box around all visible splats or, if none is visible, around their centres. */
    public static Bounds boundsOf(float[] splats, int stride) {
        Ellipsoid ellipsoid = new Ellipsoid();
        Bounds shown = Bounds.EMPTY;
        Bounds hidden = Bounds.EMPTY;
        for (int first = 0; first < splats.length; first += stride) {
            int start = first;
            if (ellipsoid.set(offset -> splats[start + offset])) {
                shown = shown.union(ellipsoid.bounds());
            } else {
                hidden = hidden.union(ellipsoid.bounds());
            }
        }
        return shown.isEmpty() ? hidden : shown;
    }

    /** A copy of the splats at other positions, given by index at three values a splat. */
    public static Splats withPositions(Splats splats, IntToDoubleFunction positions) {
        Splats.Builder moved = Splats.builder(splats.degree());
        float[] values = new float[sizeOf(splats.degree())];
        for (int splat = 0; splat < splats.count(); splat++) {
            for (int offset = 0; offset < values.length; offset++) {
                values[offset] = offset < LOG_SCALE
                        ? (float) positions.applyAsDouble(3 * splat + offset)
                        : valueOf(splats, splat, offset);
            }
            moved.add(values);
        }
        return moved.build().withMipFilter(splats.mipFilter());
    }

    /** One of a splat's floats, by its offset in the record. */
    public static float valueOf(Splats splats, int splat, int offset) {
        if (offset >= HARMONICS) {
            return splats.harmonic(splat, (offset - HARMONICS) / 3, (offset - HARMONICS) % 3);
        }
        if (offset >= ROTATION) {
            return offset == OPACITY_LOGIT ? splats.opacityLogit(splat) : splats.rotation(splat, offset - ROTATION);
        }
        return offset >= LOG_SCALE ? splats.logScale(splat, offset - LOG_SCALE) : splats.position(splat, offset);
    }
}
