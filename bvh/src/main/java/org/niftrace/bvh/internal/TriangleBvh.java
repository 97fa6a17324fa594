package org.niftrace.bvh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Mesh;

/**
 * An immutable BVH over a mesh. A leaf is a packet of ten rows with one float for each triangle: x, y and z of the
 * three corners, then the bits of the triangle's number.
 */
public final class TriangleBvh {
    /** About what a triangle takes, with its share of the tree, at any vector width. */
    public static final int BYTES_PER_TRIANGLE = 56;

    static final int CORNER_SIZE = 3 * Bvh.WIDTH;
    static final int TRIANGLES = 3 * CORNER_SIZE;
    static final int PACKET_SIZE = TRIANGLES + Bvh.WIDTH;
    private static final int RANGE = 1 << 13;

    final Bvh tree;
    final float[] packets;

    private TriangleBvh(Bvh tree, float[] packets) {
        this.tree = tree;
        this.packets = packets;
    }

    public static TriangleBvh build(Mesh mesh, Workers workers) {
        return build(mesh, Primitives.of(mesh, workers), workers);
    }

    /** Over some of the triangles. Hits carry their numbers in the whole mesh. */
    public static TriangleBvh build(Mesh mesh, int[] triangles, Workers workers) {
        return build(mesh, Primitives.of(mesh, triangles.length, place -> triangles[place], workers), workers);
    }

    private static TriangleBvh build(Mesh mesh, Primitives primitives, Workers workers) {
        List<BuildNode> leaves = new ArrayList<>();
        Bvh tree = new Bvh(TreeBuilder.build(primitives, Bvh.WIDTH, Bvh.WIDTH, workers), leaf -> {
            leaves.add(leaf);
            return leaves.size() - 1;
        });
        float[] packets = new float[Math.multiplyExact(leaves.size(), PACKET_SIZE)];
        workers.forEachRange(leaves.size(), RANGE, (from, to, worker) -> {
            for (int leaf = from; leaf < to; leaf++) {
                pack(mesh, primitives, leaves.get(leaf), packets, leaf * PACKET_SIZE);
            }
        });
        return new TriangleBvh(tree, packets);
    }

    public long bytes() {
        return tree.bytes() + (long) packets.length * Float.BYTES;
    }

    private static void pack(Mesh mesh, Primitives primitives, BuildNode leaf, float[] packets, int packet) {
        // An unused lane holds NaN, which fails every comparison.
        Arrays.fill(packets, packet, packet + TRIANGLES, Float.NaN);
        for (int lane = 0; lane < leaf.count(); lane++) {
            int triangle = primitives.numberAt(leaf.from + lane);
            packets[packet + TRIANGLES + lane] = Float.intBitsToFloat(triangle);
            for (int corner = 0; corner < 3; corner++) {
                for (int axis = 0; axis < 3; axis++) {
                    packets[packet + corner * CORNER_SIZE + axis * Bvh.WIDTH + lane] =
                            mesh.position(mesh.vertex(triangle, corner), axis);
                }
            }
        }
    }
}
