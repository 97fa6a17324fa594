package org.niftrace.core.internal.scene;

import org.joml.Vector4f;
import org.niftrace.core.image.Bitmap;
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
            case REPEAT -> floorMod(index, size);
            case CLAMP -> index < 0 ? 0 : size - 1;
            case MIRROR -> {
                int folded = floorMod(index, 2 * size);
                yield Math.min(folded, 2 * size - 1 - folded);
            }
        };
    }

    /** Linear red, green, blue and alpha from one of the texture's levels: its own bitmap, or one of its {@link Mips}. */
    static Vector4f lookUp(Texture texture, Bitmap level, double u, double v, boolean srgb, Vector4f destination) {
        return lookUp(texture, level, u, v, srgb, 1, destination);
    }

    /** Reads the texture's own bitmap as a colour, whose floats may be above 1. */
    static Vector4f emission(Texture texture, double u, double v, Vector4f destination) {
        return lookUp(texture, texture.bitmap(), u, v, true, Float.MAX_VALUE, destination);
    }

    private static Vector4f lookUp(
            Texture texture, Bitmap level, double u, double v, boolean srgb, float max, Vector4f destination) {
        double x = transformedU(texture, u, v) * level.width() - 0.5;
        double y = transformedV(texture, u, v) * level.height() - 0.5;
        double floorX = Math.floor(x);
        double floorY = Math.floor(y);
        int left = wrap((long) floorX, level.width(), texture.wrapU());
        int right = wrap((long) floorX + 1, level.width(), texture.wrapU());
        int top = wrap((long) floorY, level.height(), texture.wrapV());
        int bottom = wrap((long) floorY + 1, level.height(), texture.wrapV());
        float toRight = filterWeight(texture, x - floorX);
        float toBottom = filterWeight(texture, y - floorY);
        destination.zero();
        if (level.depth() != Bitmap.Depth.UINT8) {
            DeepTexels.add(level, left, top, srgb, max, (1 - toRight) * (1 - toBottom), destination);
            DeepTexels.add(level, right, top, srgb, max, toRight * (1 - toBottom), destination);
            DeepTexels.add(level, left, bottom, srgb, max, (1 - toRight) * toBottom, destination);
            DeepTexels.add(level, right, bottom, srgb, max, toRight * toBottom, destination);
            return destination;
        }
        // All four loads come first, so that their cache misses overlap.
        int topLeft = level.get(left, top);
        int topRight = level.get(right, top);
        int bottomLeft = level.get(left, bottom);
        int bottomRight = level.get(right, bottom);

        float[] levels = srgb ? SRGB_LEVELS : LINEAR_LEVELS;

        add(topLeft, (1 - toRight) * (1 - toBottom), levels, destination);
        add(topRight, toRight * (1 - toBottom), levels, destination);
        add(bottomLeft, (1 - toRight) * toBottom, levels, destination);
        add(bottomRight, toRight * toBottom, levels, destination);
        return destination;
    }

    private static void add(int texel, float weight, float[] levels, Vector4f sum) {
        sum.x += weight * levels[texel & 0xFF];
        sum.y += weight * levels[(texel >>> 8) & 0xFF];
        sum.z += weight * levels[(texel >>> 16) & 0xFF];
        sum.w += weight * LINEAR_LEVELS[texel >>> ALPHA_SHIFT];
    }

    /** Dividing longs is slow, and most sizes are powers of two. */
    private static int floorMod(long index, int size) {
        if ((size & (size - 1)) == 0) {
            return (int) index & (size - 1);
        }
        return index == (int) index ? Math.floorMod((int) index, size) : Math.floorMod(index, size);
    }

    /** The weight of the second of two texels. In steps of 1/256, so that the four weights sum to exactly 1. */
    private static float filterWeight(Texture texture, double fraction) {
        return (float) (texture.smooth() ? Math.rint(256 * fraction) / 256 : Math.floor(fraction + 0.5));
    }
}
