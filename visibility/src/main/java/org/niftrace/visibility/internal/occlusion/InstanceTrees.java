package org.niftrace.visibility.internal.occlusion;

import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.bvh.internal.BinaryBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.TileWindow;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;

/** A tree over a world's own instances, and one over those of each kind of tile. None spans the tiles. Immutable. */
final class InstanceTrees {
    /**
     * A subtree.
     *
     * @param label for a leaf its instance's number, and otherwise negative and unique in its tree
     */
    record Branch(Bounds box, int label, List<Branch> children) {}

    final Branch own;
    final List<Branch> byKind;
    final Bounds commonBox;
    private final List<Instance> instances;

    InstanceTrees(World world, Workers workers) {
        instances = world.instances;
        own = over(IntStream.range(0, world.ownCount), workers);
        TileWindow tiles = world.tiles;
        byKind = tiles == null
                ? List.of()
                : IntStream.range(0, tiles.kinds())
                        .mapToObj(kind -> over(tiles.numbersOf(kind), workers))
                        .toList();
        commonBox = byKind.stream().map(Branch::box).reduce(Bounds.EMPTY, Bounds::union);
    }

    /** Whether nothing has moved in another frame of its scene. */
    boolean serves(World world) {
        return instances.equals(world.instances);
    }

    private Branch over(IntStream numbers, Workers workers) {
        List<Branch> leaves = numbers.filter(
                        number -> instances.get(number).object().hasTriangles())
                .mapToObj(number -> new Branch(instances.get(number).bounds(), number, List.of()))
                .toList();
        return leaves.size() < 2
                ? join(-1, leaves)
                : branchOf(BinaryBvh.over(leaves.stream().map(Branch::box).toList(), workers), 0, leaves);
    }

    private static Branch branchOf(BinaryBvh bvh, int node, List<Branch> leaves) {
        return join(
                -1 - node,
                IntStream.range(0, 2)
                        .map(side -> bvh.child(node, side))
                        .mapToObj(
                                child -> child >= 0 ? branchOf(bvh, child, leaves) : leaves.get(bvh.firstOfLeaf(child)))
                        .toList());
    }

    private static Branch join(int label, List<Branch> children) {
        return new Branch(children.stream().map(Branch::box).reduce(Bounds.EMPTY, Bounds::union), label, children);
    }
}
