package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.wavefront.internal.scene.InstanceWalker;
import org.niftrace.wavefront.internal.scene.PartWalker;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TopLevelBvh;
import org.niftrace.wavefront.internal.scene.TracedScene;
import org.niftrace.wavefront.internal.scene.WorldTileLevels;
import org.niftrace.wavefront.internal.scene.WorldTileWalker;

/**
 * Stage 4: pairs each ray with every model whose box it crosses. A few boxes are all tested, and many through a BVH. The
 * scene's own instances come first, and then those of a tiled world, in bands of growing distance.
 */
final class BroadPhaseStage {
    private final TopLevelBvh level;
    private final @Nullable BoxSweep sweep;
    private final int[] crossedBoxes;
    private final InstanceWalker ownWalker;
    private final @Nullable WorldTileWalker tileWalker;
    private final @Nullable InstanceWalker tileParts;
    private final float[] bands;
    private final Ray ray = new Ray();
    /** The band of the tiles that is being listed, from 1 on; 0 for the scene's own instances. */
    private int band;

    private int current;
    private boolean walking;

    BroadPhaseStage(TracedScene scene, SceneBvhs bvhs, int capacity) {
        level = bvhs.neuralLevel;
        WorldTileLevels tiles = bvhs.neuralTiles;
        ownWalker = new PartWalker(scene, bvhs, level.newWalker());
        tileWalker = tiles == null ? null : new WorldTileWalker(tiles);
        tileParts = tileWalker == null ? null : new PartWalker(scene, bvhs, tileWalker);
        bands = tiles == null ? new float[0] : tiles.bands();
        sweep = level.newSweep();
        crossedBoxes = new int[capacity + Simd.MAX_LANES];
    }

    void start(RayQueue queue) {
        current = level.isEmpty() ? queue.size() : 0;
        band = 0;
        walking = false;
        if (sweep != null) {
            sweep.sweep(queue.rays, crossedBoxes);
        }
    }

    /** Lists the next pairs, and returns whether there were any. A full list is continued by the next call. */
    boolean run(RayQueue queue, PairList pairs) {
        pairs.size = 0;
        if (band == 0 && sweep != null) {
            listSwept(queue, pairs);
        } else {
            listWalked(band == 0 || tileParts == null ? ownWalker : tileParts, queue, pairs);
        }
        while (pairs.size == 0 && tileWalker != null && tileParts != null && ++band < bands.length) {
            current = 0;
            tileWalker.setBand(bands[band - 1], bands[band]);
            listWalked(tileParts, queue, pairs);
        }
        return pairs.size > 0;
    }

    /** Most rays cross one box or none, so the first is listed without a branch. */
    private void listSwept(RayQueue queue, PairList pairs) {
        int size = 0;
        int index = current;
        for (int room = pairs.capacity() - BoxSweep.MAX_BOXES; index < queue.size() && size <= room; index++) {
            int boxes = crossedBoxes[index] & -(queue.shadows ? queue.missed(index) : 1);
            int box = Integer.numberOfTrailingZeros(boxes) % Integer.SIZE;
            pairs.set(size, index, level.number(box), level.part(box));
            size += (boxes | -boxes) >>> 31;
            for (boxes &= boxes - 1; boxes != 0; boxes &= boxes - 1) {
                box = Integer.numberOfTrailingZeros(boxes);
                pairs.set(size++, index, level.number(box), level.part(box));
            }
        }
        current = index;
        pairs.size = size;
    }

    private void listWalked(InstanceWalker walker, RayQueue queue, PairList pairs) {
        for (; current < queue.size() && (queue.isSettled(current) || finishWalk(walker, queue, pairs)); current++) {
            walking = false;
        }
    }

    /** Returns false if the list filled up before the current ray was done. */
    private boolean finishWalk(InstanceWalker walker, RayQueue queue, PairList pairs) {
        if (!walking) {
            walker.start(queue.rays.get(current, ray));
            walking = true;
        }
        while (pairs.size < pairs.capacity()) {
            int instance = walker.next(queue.rays.maxDistance[current]);
            if (instance == InstanceWalker.DONE) {
                return true;
            }
            pairs.set(pairs.size++, current, instance, walker.part());
        }
        return false;
    }
}
