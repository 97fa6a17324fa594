package org.niftrace.visibility.internal.baked;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.visibility.internal.occlusion.Selection;

/** Selects the baked set of the camera's cell plus moving instances, or everything outside the cells. One thread. */
public final class BakedSelections implements Selection.Source {
    private final BakedSets sets;
    private final List<Instance> instances;
    private BakedSets.@Nullable Leaf cell;
    private CellSet unpacked = new CellSet(Map.of());

    /** The scene must be the planned one, with its animation. */
    public BakedSelections(BakedSets sets, Scene scene) {
        this.sets = sets;
        instances = scene.allInstances();
    }

    @Override
    public Selection at(World world, View view) {
        return sets.cellOf(view.camera(), view.eye())
                .map(leaf -> selectionOf(world, leaf))
                .orElse(Selection.ALL);
    }

    private Selection selectionOf(World world, BakedSets.Leaf leaf) {
        if (!leaf.equals(cell)) {
            unpacked = leaf.unpack();
            cell = leaf;
        }
        Map<CellSet.Spot, long[]> masks = unpacked.masks();
        return id -> instances.get(world.numberOf(id)).isAnimated()
                ? null
                : masks.getOrDefault(CellSet.Spot.of(world, id), Selection.NOTHING);
    }
}
