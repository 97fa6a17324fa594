package org.niftrace.core.internal.scene;

import org.joml.Vector4f;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.scene.Texture;

/** Bilinear texture look-ups. */
public final class Textures {
    private static final int ALPHA_SHIFT = 24;

    private Textures() {}

    /** Linear red, green, blue and alpha of an sRGB texture. */
    public static Vector4f color(Texture texture, float u, float v, Vector4f destination) {
        Bitmap bitmap = texture.bitmap();
        double x = (double) u * bitmap.width() - 0.5;
        double y = (double) v * bitmap.height() - 0.5;
        long left = (long) Math.floor(x);
        long top = (long) Math.floor(y);
        float across = Scalars.clamp((float) (x - left), 0, 1);
        float down = Scalars.clamp((float) (y - top), 0, 1);
        destination.zero();
        for (int row = 0; row < 2; row++) {
            int texelRow = wrap(top + row, bitmap.height(), texture.wrapV());
            for (int column = 0; column < 2; column++) {
                int texel = bitmap.get(wrap(left + column, bitmap.width(), texture.wrapU()), texelRow);
                float weight = (column == 0 ? 1 - across : across) * (row == 0 ? 1 - down : down);
                destination.add(
                        weight * Srgb.decodeByte(texel),
                        weight * Srgb.decodeByte(texel >>> 8),
                        weight * Srgb.decodeByte(texel >>> 16),
                        weight * (texel >>> ALPHA_SHIFT) / 255);
            }
        }
        return destination;
    }

    private static int wrap(long index, int size, Texture.Wrap wrap) {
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
}
