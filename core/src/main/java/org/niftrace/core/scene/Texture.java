package org.niftrace.core.scene;

import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Checks;

/**
 * A bitmap laid over a mesh's texture coordinates. (0, 0) is the bitmap's top left corner.
 *
 * @param wrapU what lies left and right of the bitmap
 * @param wrapV what lies above and below it
 * @param smooth whether texels are blended bilinearly, rather than shown as squares
 * @param coordinateSet which of the mesh's sets of coordinates it uses
 * @param transform applied to those coordinates first
 */
public record Texture(Bitmap bitmap, Wrap wrapU, Wrap wrapV, boolean smooth, int coordinateSet, Transform transform) {
    /** How coordinates outside 0 to 1 find a texel. */
    public enum Wrap {
        REPEAT,
        CLAMP,
        MIRROR
    }

    /** The affine map from (u, v) to (uFromU u + uFromV v + uOffset, vFromU u + vFromV v + vOffset). */
    public record Transform(float uFromU, float uFromV, float uOffset, float vFromU, float vFromV, float vOffset) {
        public static final Transform IDENTITY = new Transform(1, 0, 0, 0, 1, 0);

        public Transform {
            Checks.require(
                    Float.isFinite(uFromU + uFromV + uOffset + vFromU + vFromV + vOffset),
                    "a texture's transform must be finite");
        }

        /** Scales, then turns counter-clockwise as the bitmap is seen, then moves, as in glTF. */
        public static Transform of(float offsetU, float offsetV, float radians, float scaleU, float scaleV) {
            float cosine = (float) StrictMath.cos(radians);
            float sine = (float) StrictMath.sin(radians);
            return new Transform(cosine * scaleU, sine * scaleV, offsetU, 0 - sine * scaleU, cosine * scaleV, offsetV);
        }
    }

    public Texture {
        Checks.inRange("a texture's coordinate set", coordinateSet, 0, Mesh.COORDINATE_SETS - 1);
    }

    /** A smooth texture that repeats, over the first set of coordinates. */
    public static Texture of(Bitmap bitmap) {
        return new Texture(bitmap, Wrap.REPEAT, Wrap.REPEAT, true, 0, Transform.IDENTITY);
    }

    public Texture withWrap(Wrap wrapU, Wrap wrapV) {
        return new Texture(bitmap, wrapU, wrapV, smooth, coordinateSet, transform);
    }

    public Texture withTransform(Transform transform) {
        return new Texture(bitmap, wrapU, wrapV, smooth, coordinateSet, transform);
    }
}
