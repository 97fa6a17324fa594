package org.niftrace.splats.internal.raster;

import java.util.List;
import org.niftrace.core.internal.Workers;

/**
 * For each tile of a region, the sprites of one depth slab that overlap it. An entry's high 32 bits are those of the
 * sprite's depth; the low ones are its cluster's index in the list times the cluster size, plus its own index. Reused.
 */
final class TileLists {
    static final int TILE_SHIFT = 4;

    long[] entries = {};

    /** By tile, the index of its first entry; the last element is the total. */
    int[] starts = {};

    /** Bins the sprites with depths in {@code [from, to)}, in list order for any threads. Skips finished tiles. */
    void fill(List<ProjectedSplats> list, float from, float to, BlendBuffer buffer, Workers workers) {
        int parts = Math.min(workers.threads(), list.size());
        int[][] cursors = new int[parts][buffer.tiles()];
        workers.forEach(parts, (part, worker) -> bin(list, part, from, to, buffer, cursors, false));
        starts = new int[buffer.tiles() + 1];
        int total = 0;
        for (int tile = 0; tile < buffer.tiles(); tile++) {
            for (int[] own : cursors) {
                int count = own[tile];
                own[tile] = total;
                total = Math.addExact(total, count);
            }
            starts[tile + 1] = total;
        }
        entries = entries.length < total ? new long[total + total / 4] : entries;
        workers.forEach(parts, (part, worker) -> bin(list, part, from, to, buffer, cursors, true));
    }

    private void bin(
            List<ProjectedSplats> list,
            int part,
            float from,
            float to,
            BlendBuffer buffer,
            int[][] cursors,
            boolean writes) {
        int[] own = cursors[part];
        for (int place = list.size() * part / cursors.length;
                place < list.size() * (part + 1) / cursors.length;
                place++) {
            ProjectedSplats sprites = list.get(place);
            for (int sprite = 0; sprite < sprites.count; sprite++) {
                float depth = sprites.depths[sprite];
                if (depth < from || depth >= to) {
                    continue;
                }
                long entry =
                        (long) Float.floatToRawIntBits(depth) << Integer.SIZE | (place * Gaussians.CLUSTER + sprite);
                int sides = ProjectedSplats.SIDES * sprite;
                for (int row = sprites.sides[sides + ProjectedSplats.TOP] >> TILE_SHIFT;
                        row <= sprites.sides[sides + ProjectedSplats.BOTTOM] >> TILE_SHIFT;
                        row++) {
                    int last = buffer.tileAt(sprites.sides[sides + ProjectedSplats.RIGHT] >> TILE_SHIFT, row);
                    for (int tile = buffer.tileAt(sprites.sides[sides + ProjectedSplats.LEFT] >> TILE_SHIFT, row);
                            tile <= last;
                            tile++) {
                        if (depth < buffer.maxDepths[tile]) {
                            if (writes) {
                                entries[own[tile]] = entry;
                            }
                            own[tile]++;
                        }
                    }
                }
            }
        }
    }
}
