package org.niftrace.core.scene;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.scene.SplatRecord;

/**
 * The 3D Gaussians of a captured object (Kerbl and others 2023), with the values that a PLY file has for them.
 * Immutable, and equal only to itself.
 */
public final class Splats {
    public static final int MAX_DEGREE = 3;

    /** The {@link #mipFilter} of Mip-Splatting, which most trainers share. */
    public static final float USUAL_MIP_FILTER = 0.1f;

    /** The {@link #mipFilter} of gsplat's antialiased mode, and the widest that is taken. */
    public static final float MAX_MIP_FILTER = 0.3f;

    private final int degree;
    private final int stride;
    private final float[] values;
    private final Bounds bounds;
    private final float mipFilter;

    private Splats(int degree, float[] values, Bounds bounds, float mipFilter) {
        this.degree = degree;
        this.values = values;
        stride = SplatRecord.sizeOf(degree);
        this.bounds = bounds;
        this.mipFilter = mipFilter;
    }

    /** Starts splats whose colours have spherical harmonics up to a degree from 0 to 3. */
    public static Builder builder(int degree) {
        return new Builder(Checks.inRange("the degree", degree, 0, MAX_DEGREE));
    }

    public int count() {
        return values.length / stride;
    }

    public int degree() {
        return degree;
    }

    /**
     * The variance, in square pixels, of the 2D mip filter (Yu and others 2024) that they were trained with. It widens a
     * splat and lowers its opacity to match. 0, the default, is the plain dilation of 3D Gaussian Splatting.
     */
    public float mipFilter() {
        return mipFilter;
    }

    /** The same Gaussians with another {@link #mipFilter}, from 0 to 0.3. They share their memory. */
    public Splats withMipFilter(float variance) {
        Checks.require(
                variance >= 0 && variance <= MAX_MIP_FILTER, "the mip filter must be from 0 to " + MAX_MIP_FILTER);
        return variance == mipFilter ? this : new Splats(degree, values, bounds, variance);
    }

    /** The box outside which nothing of them shows. */
    public Bounds bounds() {
        return bounds;
    }

    public float position(int splat, int axis) {
        return values[splat * stride + SplatRecord.POSITION + axis];
    }

    /** The logarithm of the standard deviation along one of the splat's own axes. */
    public float logScale(int splat, int axis) {
        return values[splat * stride + SplatRecord.LOG_SCALE + axis];
    }

    /** A component of the rotation quaternion, in the order w, x, y, z. It need not be normalized. */
    public float rotation(int splat, int component) {
        return values[splat * stride + SplatRecord.ROTATION + component];
    }

    /** The logit of the opacity at the splat's centre. It may be infinite. */
    public float opacityLogit(int splat) {
        return values[splat * stride + SplatRecord.OPACITY_LOGIT];
    }

    /** A spherical harmonic coefficient. The evaluated harmonics plus 0.5 give the sRGB colour. */
    public float harmonic(int splat, int coefficient, int channel) {
        return values[splat * stride + SplatRecord.HARMONICS + 3 * coefficient + channel];
    }

    /** Collects splats. */
    public static final class Builder {
        private final int degree;
        private final FloatArrayList values = new FloatArrayList();

        private Builder(int degree) {
            this.degree = degree;
        }

        /**
         * Adds one splat.
         *
         * @param splat three numbers of position, three of log scale, four of rotation, the opacity's logit, and then red,
         *     green and blue of each of the (degree + 1)² harmonics
         * @throws IllegalArgumentException if they are too few or too many, or describe no Gaussian
         */
        public Builder add(float... splat) {
            if (splat.length != SplatRecord.sizeOf(degree) || !SplatRecord.isValid(splat)) {
                throw new IllegalArgumentException("a splat needs " + SplatRecord.sizeOf(degree)
                        + " finite numbers, and a rotation that is not 0");
            }
            values.addElements(values.size(), splat);
            return this;
        }

        public Splats build() {
            Checks.require(!values.isEmpty(), "there must be at least one splat");
            float[] all = values.toFloatArray();
            return new Splats(degree, all, SplatRecord.boundsOf(all, SplatRecord.sizeOf(degree)), 0);
        }
    }
}
