package org.niftrace.bvh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.joml.Vector3f;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;

/**
 * An immutable BVH over a mesh. A leaf is a packet of ten rows with one float for each triangle: x, y and z of the
 * three corners, then the bits of the triangle's index. Where the mesh repeats itself, a leaf may be a
 * {@link CopyLeaf}.
 */
public final class TriangleBvh {
    /** The approximate memory per triangle, tree nodes included, at any vector width. */
    public static final int BYTES_PER_TRIANGLE = 56;

    /** The memory per triangle of a {@link Copy} other than the prototype. */
    public static final int BYTES_PER_COPIED_TRIANGLE = Integer.BYTES;

    /** The flag in the id of a leaf that is a {@link CopyLeaf}. */
    static final int COPY = 1 << 30;

    static final int CORNER_SIZE = 3 * Bvh.WIDTH;
    static final int TRIANGLES = 3 * CORNER_SIZE;
    static final int PACKET_SIZE = TRIANGLES + Bvh.WIDTH;
    private static final int RANGE = 1 << 13;

    /** A refitted tree may cost this many times as much as the one that it came from. */
    private static final double MAX_REFIT_COST = 2;

    final Bvh tree;
    final float[] packets;
    final CopyLeaf[] copies;

    /** {@code triangleOf} maps a primitive id to a mesh triangle. A negative id is {@code ~index} of a copy. */
    private TriangleBvh(
            Mesh mesh, Primitives primitives, IntUnaryOperator triangleOf, List<CopyLeaf> copies, Workers workers) {
        this.copies = copies.toArray(CopyLeaf[]::new);
        List<BuildNode> leaves = new ArrayList<>();
        tree = new Bvh(TreeBuilder.build(primitives, Bvh.WIDTH, Bvh.WIDTH, workers), leaf -> {
            if (primitives.isCopy(leaf.from)) {
                return COPY | ~primitives.numberAt(leaf.from);
            }
            leaves.add(leaf);
            return leaves.size() - 1;
        });
        packets = new float[Bvh.START + Math.multiplyExact(leaves.size(), PACKET_SIZE)];
        workers.forEachRange(leaves.size(), RANGE, (from, to, worker) -> {
            for (int leaf = from; leaf < to; leaf++) {
                pack(mesh, primitives, triangleOf, leaves.get(leaf), packetOf(leaf));
            }
        });
    }

    private TriangleBvh(Bvh tree, float[] packets) {
        this.tree = tree;
        this.packets = packets;
        copies = new CopyLeaf[0];
    }

    /** The same tree around another pose of its mesh; empty if rays would be much slower in it than in a new one. It must have no copies. */
    public Optional<TriangleBvh> refitted(Mesh posed, Workers workers) {
        float[] moved = packets.clone();
        int leaves = (packets.length - Bvh.START) / PACKET_SIZE;
        float[] boxes = Clusters.emptyBoxes(leaves);
        workers.forEachRange(leaves, RANGE, (from, to, worker) -> {
            for (int leaf = from; leaf < to; leaf++) {
                for (int lane = packetOf(leaf);
                        lane < packetOf(leaf) + Bvh.WIDTH && !Float.isNaN(packets[lane]);
                        lane++) {
                    int triangle = Float.floatToRawIntBits(packets[lane + TRIANGLES]);
                    for (int row = 0; row < 9; row++) {
                        moved[lane + row * Bvh.WIDTH] = posed.position(posed.vertex(triangle, row / 3), row % 3);
                        Clusters.include(boxes, leaf, row % 3, moved[lane + row * Bvh.WIDTH]);
                    }
                }
            }
        });
        return Optional.of(new TriangleBvh(tree.refitted(boxes), moved))
                .filter(bvh -> bvh.tree.cost() <= MAX_REFIT_COST * tree.cost());
    }

    public static TriangleBvh build(Mesh mesh, Workers workers) {
        TriangleSets.requireAtOnce(mesh);
        return new TriangleBvh(mesh, Primitives.of(mesh, workers), IntUnaryOperator.identity(), List.of(), workers);
    }

    /** A BVH over a subset of the triangles. Hits carry their indices in the whole mesh. */
    public static TriangleBvh build(Mesh mesh, int[] triangles, Workers workers) {
        return build(mesh, triangles, List.of(), workers);
    }

    /**
     * A BVH over a subset in which each list of copies shares one sub-BVH. Only {@link TriangleTracer} can traverse it.
     *
     * @param triangles the whole subset, including the triangles of the copies
     */
    public static TriangleBvh build(Mesh mesh, int[] triangles, List<List<Copy>> repeats, Workers workers) {
        List<CopyLeaf> copies = new ArrayList<>();
        BitSet copied = new BitSet();
        for (List<Copy> equals : repeats) {
            int[] first = equals.get(0).triangles();
            Primitives byIndex = Primitives.of(mesh, first, List.of(), workers).numberedByIndex();
            TriangleBvh prototype = new TriangleBvh(mesh, byIndex, index -> first[index], List.of(), workers);
            for (Copy copy : equals) {
                copies.add(CopyLeaf.of(mesh, copy, first, prototype));
                Arrays.stream(copy.triangles()).forEach(copied::set);
            }
        }
        Primitives primitives = Primitives.of(
                mesh,
                TriangleSets.without(triangles, copied),
                copies.stream().map(CopyLeaf::bounds).toList(),
                workers);
        return new TriangleBvh(mesh, primitives, IntUnaryOperator.identity(), copies, workers);
    }

    public long bytes() {
        return tree.bytes()
                + (long) packets.length * Float.BYTES
                + Arrays.stream(copies).mapToLong(CopyLeaf::bytes).sum()
                + Arrays.stream(copies)
                        .map(CopyLeaf::prototype)
                        .distinct()
                        .mapToLong(TriangleBvh::bytes)
                        .sum();
    }

    static int packetOf(int leaf) {
        return Bvh.START + leaf * PACKET_SIZE;
    }

    Vector3f corner(int packet, int lane, int corner, Vector3f destination) {
        int first = packet + corner * CORNER_SIZE + lane;
        return destination.set(packets[first], packets[first + Bvh.WIDTH], packets[first + 2 * Bvh.WIDTH]);
    }

    private void pack(Mesh mesh, Primitives primitives, IntUnaryOperator triangleOf, BuildNode leaf, int packet) {
        // An unused lane holds NaN, which fails every comparison.
        Arrays.fill(packets, packet, packet + TRIANGLES, Float.NaN);
        for (int lane = 0; lane < leaf.count(); lane++) {
            int number = primitives.numberAt(leaf.from + lane);
            int triangle = triangleOf.applyAsInt(number);
            packets[packet + TRIANGLES + lane] = Float.intBitsToFloat(number);
            for (int corner = 0; corner < 3; corner++) {
                for (int axis = 0; axis < 3; axis++) {
                    packets[packet + corner * CORNER_SIZE + axis * Bvh.WIDTH + lane] =
                            mesh.position(mesh.vertex(triangle, corner), axis);
                }
            }
        }
    }
}
