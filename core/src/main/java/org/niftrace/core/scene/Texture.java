package org.niftrace.core.scene;

import org.niftrace.core.image.Bitmap;

/**
 * A bitmap laid over a mesh's texture coordinates, filtered bilinearly. (0, 0) is the bitmap's top left corner.
 *
 * @param wrapU what lies left and right of the bitmap
 * @param wrapV what lies above and below it
 */
public record Texture(Bitmap bitmap, Wrap wrapU, Wrap wrapV) {
    /** How coordinates outside 0 to 1 find a texel. */
    public enum Wrap {
        REPEAT,
        CLAMP,
        MIRROR
    }

    /** A texture that repeats. */
    public static Texture of(Bitmap bitmap) {
        return new Texture(bitmap, Wrap.REPEAT, Wrap.REPEAT);
    }
}
