package org.niftrace.core.internal.scene;

import org.joml.Vector4f;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.scene.Texture;

/** Texture look-ups. Coordinates are the mesh's, before the texture's own transform. */
public final class Textures {
    private static final int ALPHA_SHIFT = 24;
    private static final float[] SRGB_LEVELS = new float[256];
    private static final float[] LINEAR_LEVELS = new float[256];

    static {
        for (int level = 0; level < LINEAR_LEVELS.length; level++) {
            SRGB_LEVELS[level] = Srgb.decodeByte(level);
            LINEAR_LEVELS[level] = level / 255f;
        }
    }

    private Textures() {}

    /** Linear red, green, blue and alpha of an sRGB texture. */
    public static Vector4f color(Texture texture, double u, double v, Vector4f destination) {
        return lookUp(texture, u, v, SRGB_LEVELS, destination);
    }

    /** The four channels of a linear texture. */
    public static Vector4f data(Texture texture, double u, double v, Vector4f destination) {
        return lookUp(texture, u, v, LINEAR_LEVELS, destination);
    }

    /** A copy of the linear values of the 256 levels of a channel. */
    public static float[] levels(boolean srgb) {
        return (srgb ? SRGB_LEVELS : LINEAR_LEVELS).clone();
    }

    /** The u coordinate after the texture's transform, where 0 to 1 spans the bitmap from left to right. */
    static double transformedU(Texture texture, double u, double v) {
        Texture.Transform transform = texture.transform();
        return transform.uFromU() * u + transform.uFromV() * v + transform.uOffset();
    }

    /** The v coordinate after the texture's transform, where 0 to 1 spans the bitmap from top to bottom. */
    static double transformedV(Texture texture, double u, double v) {
        Texture.Transform transform = texture.transform();
        return transform.vFromU() * u + transform.vFromV() * v + transform.vOffset();
    }

    static int wrap(long index, int size, Texture.Wrap wrap) {
        if (index >= 0 && index < size) {
            return (int) index;
        }
        return switch (wrap) {
            case REPEAT -> Math.floorMod(index, size);
            case CLAMP -> index < 0 ? 0 : size - 1;
            case MIRROR -> {
                int folded = Math.floorMod(index, 2 * size);
                yield Math.min(folded, 2 * size - 1 - folded);
            }
        };
    }

    private static Vector4f lookUp(Texture texture, double u, double v, float[] levels, Vector4f destination) {
        Bitmap bitmap = texture.bitmap();
        double x = transformedU(texture, u, v) * bitmap.width() - 0.5;
        double y = transformedV(texture, u, v) * bitmap.height() - 0.5;
        long left = (long) Math.floor(x);
        long top = (long) Math.floor(y);
        float toRight = filterWeight(texture, x - left);
        float toBottom = filterWeight(texture, y - top);
        destination.zero();
        for (int row = 0; row < 2; row++) {
            int texelRow = wrap(top + row, bitmap.height(), texture.wrapV());
            for (int column = 0; column < 2; column++) {
                int texel = bitmap.get(wrap(left + column, bitmap.width(), texture.wrapU()), texelRow);
                float weight = (column == 0 ? 1 - toRight : toRight) * (row == 0 ? 1 - toBottom : toBottom);
                destination.add(
                        weight * levels[texel & 0xFF],
                        weight * levels[(texel >>> 8) & 0xFF],
                        weight * levels[(texel >>> 16) & 0xFF],
                        weight * LINEAR_LEVELS[texel >>> ALPHA_SHIFT]);
            }
        }
        return destination;
    }

    /** The weight of the second of two texels. In steps of 1/256, so that the four weights sum to exactly 1. */
    private static float filterWeight(Texture texture, double fraction) {
        double weight = texture.smooth() ? Math.rint(256 * fraction) / 256 : Math.floor(fraction + 0.5);
        return Scalars.clamp((float) weight, 0, 1);
    }
}
