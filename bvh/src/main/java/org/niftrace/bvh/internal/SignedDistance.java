package org.niftrace.bvh.internal;

import org.joml.Vector3d;
import org.joml.Vector3f;
import org.joml.Vector3fc;

/**
 * The distance from a point to the nearest triangle of a BVH, positive in front of that triangle and negative behind it.
 * The result does not depend on the shape of the tree. One thread's scratch memory.
 */
public final class SignedDistance {
    /**
     * Triangles that share the nearest edge or vertex tie. The one that faces the point most squarely has the right
     * sign, so its squared distance is reduced by up to this fraction.
     */
    private static final double TIE_BREAK = 1e-6;

    /** Covers the tie break, and the rounding of the boxes' distances. */
    private static final float BOUND_SLACK = 1.001f;

    private final TriangleBvh bvh;
    private final int[] references = new int[TreeBuilder.MAX_DEPTH * Bvh.WIDTH];
    private final float[] boxSquares = new float[references.length];
    private final float[] laneSquares = new float[Bvh.WIDTH];
    private final float[] point = new float[3];
    private final Vector3f corner = new Vector3f();
    private final Vector3d first = new Vector3d();
    private final Vector3d second = new Vector3d();
    private final Vector3d third = new Vector3d();
    private final Vector3d edge = new Vector3d();
    private final Vector3d normal = new Vector3d();

    private float boundSquared;
    private double bestScore;
    private double bestSignedSquare;

    public SignedDistance(TriangleBvh bvh) {
        this.bvh = bvh;
    }

    /**
     * The signed distance, or NaN if no non-degenerate triangle is within the bound.
     *
     * @param bound the search radius; the tighter, the faster
     */
    public float at(Vector3fc position, float bound) {
        for (int axis = 0; axis < 3; axis++) {
            point[axis] = position.get(axis);
        }
        boundSquared = bound * bound;
        bestScore = Double.POSITIVE_INFINITY;
        bestSignedSquare = Double.NaN;
        references[0] = Bvh.START;
        boxSquares[0] = 0;
        for (int size = 1; size > 0; ) {
            int reference = references[--size];
            if (boxSquares[size] > boundSquared) {
                continue;
            }
            if (reference < 0) {
                visitLeaf(TriangleBvh.packetOf(reference & ~Bvh.LEAF));
            } else {
                size = pushChildren(reference, size);
            }
        }
        return (float) Math.copySign(Math.sqrt(Math.abs(bestSignedSquare)), bestSignedSquare);
    }

    /** Pushes the children within the bound, nearest on top, and returns the stack's new size. */
    private int pushChildren(int node, int base) {
        float[] nodes = bvh.tree.nodes;
        int size = base;
        int near = BvhWalker.KERNELS.nearBoxes(nodes, node, point, boundSquared, laneSquares);
        for (; near != 0; near &= near - 1) {
            int lane = Integer.numberOfTrailingZeros(near);
            int index = size++;
            for (; index > base && boxSquares[index - 1] < laneSquares[lane]; index--) {
                boxSquares[index] = boxSquares[index - 1];
                references[index] = references[index - 1];
            }
            boxSquares[index] = laneSquares[lane];
            references[index] = Float.floatToRawIntBits(nodes[node + Bvh.CHILDREN + lane]);
        }
        return size;
    }

    private void visitLeaf(int packet) {
        int near = BvhWalker.KERNELS.nearTriangles(bvh.packets, packet, point, boundSquared, laneSquares);
        for (; near != 0; near &= near - 1) {
            int lane = Integer.numberOfTrailingZeros(near);
            if (laneSquares[lane] <= boundSquared) {
                // The vertices are taken relative to the point.
                first.set(bvh.corner(packet, lane, 0, corner)).sub(point[0], point[1], point[2]);
                second.set(bvh.corner(packet, lane, 1, corner)).sub(point[0], point[1], point[2]);
                third.set(bvh.corner(packet, lane, 2, corner)).sub(point[0], point[1], point[2]);
                visitTriangle();
            }
        }
    }

    private void visitTriangle() {
        second.sub(first, normal).cross(third.sub(first, edge));
        double height = -normal.dot(first);
        double planeSquare = height * height / normal.lengthSquared();
        // A degenerate triangle has no front or back, and fails this test with NaN.
        if (!(planeSquare <= boundSquared)) {
            return;
        }
        double square = squaredToEdge(first, second, Double.POSITIVE_INFINITY);
        square = squaredToEdge(second, third, square);
        square = squaredToEdge(third, first, square);
        square = square == Double.POSITIVE_INFINITY ? planeSquare : square;
        double score = square - TIE_BREAK * planeSquare;
        if (score < bestScore || (score == bestScore && height > 0)) {
            bestScore = score;
            bestSignedSquare = Math.copySign(square, height);
            boundSquared = Math.min(boundSquared, (float) square * BOUND_SLACK);
        }
    }

    /** The smaller of a squared distance and that to an edge, if the point projects outside that edge. */
    private double squaredToEdge(Vector3d from, Vector3d to, double best) {
        if (from.cross(to, edge).dot(normal) >= 0) {
            return best;
        }
        to.sub(from, edge);
        double along = -edge.dot(from) / edge.lengthSquared();
        double square = along <= 0
                ? from.lengthSquared()
                : along >= 1 ? to.lengthSquared() : edge.mul(along).add(from).lengthSquared();
        return square < best ? square : best;
    }
}
