package org.niftrace.splats.internal.raster;

import java.util.List;
import org.niftrace.core.internal.Workers;

/**
 * For each tile of a region, the sprites of one slab of depths that touch it. An entry has the bits of a sprite's depth
 * in its high half, and in the low one its cluster's place in the list and its own in the cluster. It is reused.
 */
final class TileLists {
    static final int TILE_SHIFT = 4;

    long[] entries = {};

    /** By tile, its first entry; and then the number of all. */
    int[] starts = {};

    /** Within a tile, entries keep the order of the list, whatever the threads. Finished tiles get none. */
    void fill(List<ProjectedSplats> list, float from, float to, Canvas canvas, Workers workers) {
        int parts = Math.min(workers.threads(), list.size());
        int[][] cursors = new int[parts][canvas.tiles()];
        workers.forEach(parts, (part, worker) -> enter(list, part, from, to, canvas, cursors, false));
        starts = new int[canvas.tiles() + 1];
        int total = 0;
        for (int tile = 0; tile < canvas.tiles(); tile++) {
            for (int[] own : cursors) {
                int count = own[tile];
                own[tile] = total;
                total = Math.addExact(total, count);
            }
            starts[tile + 1] = total;
        }
        entries = entries.length < total ? new long[total + total / 4] : entries;
        workers.forEach(parts, (part, worker) -> enter(list, part, from, to, canvas, cursors, true));
    }

    private void enter(
            List<ProjectedSplats> list,
            int part,
            float from,
            float to,
            Canvas canvas,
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
                    int last = canvas.tileAt(sprites.sides[sides + ProjectedSplats.RIGHT] >> TILE_SHIFT, row);
                    for (int tile = canvas.tileAt(sprites.sides[sides + ProjectedSplats.LEFT] >> TILE_SHIFT, row);
                            tile <= last;
                            tile++) {
                        if (depth < canvas.horizons[tile]) {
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
