package org.niftrace.bvh.internal;

import org.joml.Vector3d;
import org.joml.Vector3fc;

/**
 * The distance from a point to the nearest triangle of a BVH, positive in front of that triangle and negative behind it.
 * The result does not depend on the shape of the tree. One thread's scratch memory.
 */
public final class SignedDistance {
    /**
     * Where an edge or a corner is nearest, its triangles tie. The one that faces the point most squarely has the right
     * sign, so its squared distance is reduced by up to this share.
     */
    private static final double TIE_BREAK = 1e-6;

    /** Covers the tie break, and the rounding of the boxes' distances. */
    private static final float BOUND_SLACK = 1.001f;

    private final TriangleBvh bvh;
    private final int[] references = new int[TreeBuilder.MAX_DEPTH * Bvh.WIDTH];
    private final float[] boxSquares = new float[references.length];
    private final float[] laneSquares = new float[Bvh.WIDTH];
    private final float[] point = new float[3];
    private final Vector3d first = new Vector3d();
    private final Vector3d second = new Vector3d();
    private final Vector3d third = new Vector3d();
    private final Vector3d edge = new Vector3d();
    private final Vector3d normal = new Vector3d();

    private float boundSquare;
    private double bestScore;
    private double bestSignedSquare;

    public SignedDistance(TriangleBvh bvh) {
        this.bvh = bvh;
    }

    /**
     * Returns NaN if no triangle with an area is that near.
     *
     * @param bound no less than the distance; the tighter, the faster
     */
    public float at(Vector3fc position, float bound) {
        for (int axis = 0; axis < 3; axis++) {
            point[axis] = position.get(axis);
        }
        boundSquare = bound * bound;
        bestScore = Double.POSITIVE_INFINITY;
        bestSignedSquare = Double.NaN;
        references[0] = 0;
        boxSquares[0] = 0;
        for (int size = 1; size > 0; ) {
            int reference = references[--size];
            if (boxSquares[size] > boundSquare) {
                continue;
            }
            if (reference < 0) {
                visitLeaf((reference & ~Bvh.LEAF) * TriangleBvh.PACKET_SIZE);
            } else {
                size = pushChildren(reference, size);
            }
        }
        return (float) Math.copySign(Math.sqrt(Math.abs(bestSignedSquare)), bestSignedSquare);
    }

    /** Puts the nearest on top, and returns the stack's new size. */
    private int pushChildren(int node, int base) {
        float[] nodes = bvh.tree.nodes;
        int size = base;
        int near = BvhWalker.KERNELS.nearBoxes(nodes, node, point, boundSquare, laneSquares);
        for (; near != 0; near &= near - 1) {
            int lane = Integer.numberOfTrailingZeros(near);
            int place = size++;
            for (; place > base && boxSquares[place - 1] < laneSquares[lane]; place--) {
                boxSquares[place] = boxSquares[place - 1];
                references[place] = references[place - 1];
            }
            boxSquares[place] = laneSquares[lane];
            references[place] = Float.floatToRawIntBits(nodes[node + Bvh.CHILDREN + lane]);
        }
        return size;
    }

    private void visitLeaf(int packet) {
        int near = BvhWalker.KERNELS.nearTriangles(bvh.packets, packet, point, boundSquare, laneSquares);
        for (; near != 0; near &= near - 1) {
            int lane = Integer.numberOfTrailingZeros(near);
            if (laneSquares[lane] <= boundSquare) {
                load(packet + lane, first);
                load(packet + lane + TriangleBvh.CORNER_SIZE, second);
                load(packet + lane + 2 * TriangleBvh.CORNER_SIZE, third);
                visitTriangle();
            }
        }
    }

    /** Takes a corner relative to the point. */
    private void load(int row, Vector3d corner) {
        float[] packets = bvh.packets;
        corner.set(packets[row], packets[row + Bvh.WIDTH], packets[row + 2 * Bvh.WIDTH])
                .sub(point[0], point[1], point[2]);
    }

    private void visitTriangle() {
        second.sub(first, normal).cross(third.sub(first, edge));
        double height = -normal.dot(first);
        double planeSquare = height * height / normal.lengthSquared();
        // A triangle without an area has no sides, and fails this with NaN.
        if (!(planeSquare <= boundSquare)) {
            return;
        }
        double square = squareBeyond(first, second, Double.POSITIVE_INFINITY);
        square = squareBeyond(second, third, square);
        square = squareBeyond(third, first, square);
        square = square == Double.POSITIVE_INFINITY ? planeSquare : square;
        double score = square - TIE_BREAK * planeSquare;
        if (score < bestScore || (score == bestScore && height > 0)) {
            bestScore = score;
            bestSignedSquare = Math.copySign(square, height);
            boundSquare = Math.min(boundSquare, (float) square * BOUND_SLACK);
        }
    }

    /** Lowers a squared distance to that of an edge, if the point lies beyond that edge. */
    private double squareBeyond(Vector3d from, Vector3d to, double least) {
        if (from.cross(to, edge).dot(normal) >= 0) {
            return least;
        }
        to.sub(from, edge);
        double along = -edge.dot(from) / edge.lengthSquared();
        double square = along <= 0
                ? from.lengthSquared()
                : along >= 1 ? to.lengthSquared() : edge.mul(along).add(from).lengthSquared();
        return square < least ? square : least;
    }
}
