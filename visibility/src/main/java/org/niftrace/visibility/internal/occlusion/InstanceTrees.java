package org.niftrace.visibility.internal.occlusion;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.niftrace.bvh.internal.BinaryBvh;
import org.niftrace.core.internal.ComputedList;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;

/** BVHs over a world's untiled instances, and over those of each kind of tile. None spans tiles. Immutable. */
final class InstanceTrees {
    /**
     * A subtree. It is created on demand, since a tree of objects would take many times the BVH's memory.
     *
     * @param label for a leaf its instance's number, and otherwise negative and unique in its tree
     */
    record Branch(Bounds box, int label, Supplier<Stream<Branch>> children) {}

    final Branch own;
    final List<Branch> byKind;
    final Bounds commonBox;
    private final List<Instance> instances;

    InstanceTrees(World world, Workers workers) {
        instances = world.instances;
        own = over(IntStream.range(0, world.untiledCount), workers);
        WorldTileWindow tiles = world.tiles;
        byKind = tiles == null
                ? List.of()
                : IntStream.range(0, tiles.kinds())
                        .mapToObj(kind -> over(tiles.numbersOf(kind), workers))
                        .toList();
        commonBox = byKind.stream().map(Branch::box).reduce(Bounds.EMPTY, Bounds::union);
    }

    /** Whether the trees are valid for another frame of the same scene, because no instance has moved. */
    boolean serves(World world) {
        return instances.equals(world.instances);
    }

    private Branch over(IntStream all, Workers workers) {
        int[] numbers = all.filter(number -> instances.get(number).object().hasTriangles())
                .toArray();
        List<Bounds> boxes = new ComputedList<>(
                numbers.length, place -> instances.get(numbers[place]).bounds());
        IntFunction<Branch> leafAt = place -> new Branch(boxes.get(place), numbers[place], Stream::empty);
        BinaryBvh bvh = BinaryBvh.compactOver(boxes, workers);
        return new Branch(boxes.stream().reduce(Bounds.EMPTY, Bounds::union), -1, () -> childrenOf(bvh, 0, leafAt));
    }

    private static Stream<Branch> childrenOf(BinaryBvh bvh, int node, IntFunction<Branch> leafAt) {
        return IntStream.range(0, 2).mapToObj(side -> {
            int child = bvh.child(node, side);
            Supplier<Stream<Branch>> children = () -> child >= 0
                    ? childrenOf(bvh, child, leafAt)
                    : bvh.leaf(child).mapToObj(leafAt);
            return new Branch(bvh.box(node, side), -2 - 2 * node - side, children);
        });
    }
}
