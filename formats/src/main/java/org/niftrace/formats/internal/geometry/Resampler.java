package org.niftrace.formats.internal.geometry;

import java.util.Arrays;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Texture;

/** Reads a texture at the texels of a bitmap that is placed differently, with bilinear filtering. */
final class Resampler {
    private static final int WEIGHT_SCALE = 256;

    private final Bitmap bitmap;
    private final Taps[] columns;
    private final Taps[] rows;

    Resampler(Texture texture, TextureAxis targetU, TextureAxis targetV) {
        bitmap = texture.bitmap();
        columns = taps(TextureAxis.alongU(texture), targetU);
        rows = taps(TextureAxis.alongV(texture), targetV);
    }

    int get(int x, int y) {
        Taps row = rows[y];
        int upper = inRow(columns[x], row.first());
        return row.weight() == 0 ? upper : mix(upper, inRow(columns[x], row.second()), row.weight());
    }

    private int inRow(Taps column, int row) {
        int left = bitmap.get(column.first(), row);
        return column.weight() == 0 ? left : mix(left, bitmap.get(column.second(), row), column.weight());
    }

    private static int mix(int first, int second, int weight) {
        int mixed = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            int sum = ((first >>> shift) & 0xFF) * (WEIGHT_SCALE - weight) + ((second >>> shift) & 0xFF) * weight;
            mixed |= ((sum + WEIGHT_SCALE / 2) / WEIGHT_SCALE) << shift;
        }
        return mixed;
    }

    private static Taps[] taps(TextureAxis source, TextureAxis target) {
        return Arrays.stream(source.positionsOf(target))
                .mapToLong(position -> Math.round(position * WEIGHT_SCALE))
                .mapToObj(steps -> new Taps(
                        source.wrapped(Math.floorDiv(steps, WEIGHT_SCALE)),
                        source.wrapped(Math.floorDiv(steps, WEIGHT_SCALE) + 1),
                        Math.floorMod(steps, WEIGHT_SCALE)))
                .toArray(Taps[]::new);
    }

    /** Two neighbouring texels, and the second one's weight. */
    private record Taps(int first, int second, int weight) {}
}
