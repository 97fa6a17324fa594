package org.niftrace.splats.internal.raster;

import java.util.Arrays;
import java.util.List;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.Ellipsoid;

/** Sorts a tile's sprites, and blends them from front to back. For one thread. */
final class TileBlender {
    private static final int DIGIT_BITS = 8;
    private static final int FEW_ENTRIES = 96;

    private final int[] counts = new int[1 << DIGIT_BITS];
    private long[] spare = {};

    void blend(
            int tile,
            TileLists lists,
            List<ProjectedSplats> list,
            BlendBuffer buffer,
            SplatRasterizer.Observer observer) {
        int from = lists.starts[tile];
        int to = lists.starts[tile + 1];
        if (from == to) {
            return;
        }
        sort(lists.entries, from, to);
        Region pixels = buffer.pixelsOf(tile);
        for (int entry = from; entry < to; entry++) {
            int place = (int) lists.entries[entry];
            ProjectedSplats sprites = list.get(place / Gaussians.CLUSTER);
            int sprite = place % Gaussians.CLUSTER;
            float depth = Float.intBitsToFloat((int) (lists.entries[entry] >>> Integer.SIZE));
            float coverage = blend(sprites, sprite, depth, pixels, buffer);
            if (coverage > 0) {
                observer.contributed(sprites.id, sprites.gaussians[sprite], coverage);
            }
        }
        buffer.updateMaxDepth(tile);
    }

    /** Blends one sprite, and returns the sum of its blend weights. */
    private static float blend(ProjectedSplats sprites, int sprite, float depth, Region pixels, BlendBuffer buffer) {
        float[] values = sprites.values;
        int at = ProjectedSplats.SIZE * sprite;
        int sides = ProjectedSplats.SIDES * sprite;
        int left = Math.max(pixels.left(), sprites.sides[sides + ProjectedSplats.LEFT]);
        int right = Math.min(pixels.right() - 1, sprites.sides[sides + ProjectedSplats.RIGHT]);
        int bottom = Math.min(pixels.bottom() - 1, sprites.sides[sides + ProjectedSplats.BOTTOM]);
        float reachSquared = values[at + ProjectedSplats.REACH_SQUARED];
        float coverage = 0;
        for (int row = Math.max(pixels.top(), sprites.sides[sides + ProjectedSplats.TOP]); row <= bottom; row++) {
            float down = (buffer.region.top() + row) - values[at + ProjectedSplats.Y];
            float linear = values[at + ProjectedSplats.CONIC + 1] * down;
            float constant = values[at + ProjectedSplats.CONIC + 2] * down * down;
            for (int column = left, pixel = row * buffer.region.width() + left; column <= right; column++, pixel++) {
                if (buffer.isOpen(pixel, depth)) {
                    float across = (buffer.region.left() + column) - values[at + ProjectedSplats.X];
                    float distanceSquared = (values[at + ProjectedSplats.CONIC] * across + linear) * across + constant;
                    if (distanceSquared < reachSquared) {
                        float alpha = Ellipsoid.alphaAt(distanceSquared, reachSquared);
                        coverage += buffer.add(pixel, alpha, values, at + ProjectedSplats.COLOR, depth, sprites.id);
                    }
                }
            }
        }
        return coverage;
    }

    /** A radix sort on the bits in which the depths differ. Equal depths keep their order. */
    private void sort(long[] entries, int from, int to) {
        int count = to - from;
        if (count < FEW_ENTRIES) {
            Arrays.sort(entries, from, to);
            return;
        }
        long min = Long.MAX_VALUE;
        long max = 0;
        for (int entry = from; entry < to; entry++) {
            min = Math.min(min, entries[entry] >>> Integer.SIZE);
            max = Math.max(max, entries[entry] >>> Integer.SIZE);
        }
        spare = spare.length < count ? new long[2 * count] : spare;
        for (int shift = 0; (max - min) >> shift != 0; shift += DIGIT_BITS) {
            Arrays.fill(counts, 0);
            for (int entry = from; entry < to; entry++) {
                counts[digitOf(entries[entry], min, shift)]++;
            }
            for (int digit = 0, start = 0; digit < counts.length; digit++) {
                start += counts[digit];
                counts[digit] = start - counts[digit];
            }
            for (int entry = from; entry < to; entry++) {
                spare[counts[digitOf(entries[entry], min, shift)]++] = entries[entry];
            }
            System.arraycopy(spare, 0, entries, from, count);
        }
    }

    private static int digitOf(long entry, long min, int shift) {
        return (int) ((entry >>> Integer.SIZE) - min) >> shift & ((1 << DIGIT_BITS) - 1);
    }
}
