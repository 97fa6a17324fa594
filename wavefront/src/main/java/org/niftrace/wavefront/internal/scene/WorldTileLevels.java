package org.niftrace.wavefront.internal.scene;

import java.util.List;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;

/** For each kind of tile, a top-level BVH over its exact or its neural instances; and the box around all. Immutable. */
public final class WorldTileLevels {
    final WorldTileGrid grid;
    final List<TopLevelBvh> byKind;
    final Bounds box;

    WorldTileLevels(TracedScene scene, WorldTileGrid grid, boolean neural, Workers workers) {
        this.grid = grid;
        byKind = scene.numbersByKind(neural).stream()
                .map(numbers -> new TopLevelBvh(scene, numbers, neural, workers))
                .toList();
        box = scene.commonBox(neural);
    }

    public float[] bands() {
        return grid.bands;
    }

    long bytes() {
        return byKind.stream().mapToLong(TopLevelBvh::bytes).sum();
    }
}
