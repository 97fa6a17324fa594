package org.niftrace.wavefront.internal.scene;

import java.util.List;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;

/** For each kind of tile, a top-level BVH over its exact or its neural instances; and the box around all. Immutable. */
public final class TileLevels {
    final TileGrid grid;
    final List<InstanceLevel> byKind;
    final Bounds box;

    TileLevels(TracedScene scene, TileGrid grid, boolean neural, Workers workers) {
        this.grid = grid;
        byKind = scene.numbersByKind(neural).stream()
                .map(numbers -> new InstanceLevel(scene, numbers, neural, workers))
                .toList();
        box = scene.commonBox(neural);
    }

    public float[] bands() {
        return grid.bands;
    }

    long bytes() {
        return byKind.stream().mapToLong(InstanceLevel::bytes).sum();
    }
}
