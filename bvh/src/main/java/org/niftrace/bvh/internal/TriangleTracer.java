package org.niftrace.bvh.internal;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.Skin;

/** Closest-hit and any-hit queries on triangle BVHs. One thread's scratch memory. */
public final class TriangleTracer {
    /** No triangle has this number. */
    public static final int NONE = -1;

    private final BvhWalker walker = new BvhWalker();
    private final TriangleTest test = new TriangleTest();
    private final MaterialPoint candidatePoint = new MaterialPoint();
    private @Nullable Skin holes;
    private int holeKey;
    private int triangle;
    private float secondWeight;
    private float thirdWeight;

    /** From now on, rays pass where this skin's alpha lets them. The key decides for blended materials. */
    public void seeThrough(Skin skin, int key) {
        holes = skin.hasHoles ? skin : null;
        holeKey = key;
    }

    /** Finds the nearest triangle, and shortens the ray to end on it. */
    public boolean closestHit(TriangleBvh bvh, Ray ray) {
        return trace(bvh, ray, false, NONE);
    }

    /**
     * Finds a triangle, and shortens the ray to end on it.
     *
     * @param anyWillDo whether to stop at the first one found, rather than find the nearest
     * @param skipped the triangle that the ray leaves, which rounding could otherwise make it hit; or {@link #NONE}
     */
    public boolean trace(TriangleBvh bvh, Ray ray, boolean anyWillDo, int skipped) {
        test.prepare(ray);
        if (bvh.packets.length == TriangleBvh.PACKET_SIZE) {
            // Testing the only leaf's box costs nearly as much as testing its triangles.
            return hitLeaf(bvh, 0, ray, skipped);
        }
        walker.start(ray);
        boolean found = false;
        int leaf;
        while (!(found && anyWillDo) && (leaf = walker.nextLeaf(bvh.tree, ray.maxDistance)) != BvhWalker.DONE) {
            found |= hitLeaf(bvh, leaf, ray, skipped);
        }
        return found;
    }

    /** The triangle of the last hit. */
    public int triangle() {
        return triangle;
    }

    /** The weight of the second corner at the last hit. */
    public float u() {
        return secondWeight;
    }

    /** The weight of the third corner at the last hit. */
    public float v() {
        return thirdWeight;
    }

    private boolean hitLeaf(TriangleBvh bvh, int leaf, Ray ray, int skipped) {
        int packet = leaf * TriangleBvh.PACKET_SIZE;
        boolean found = false;
        for (int hits = BvhWalker.KERNELS.hitTriangles(bvh.packets, packet, test, ray.maxDistance);
                hits != 0;
                hits &= hits - 1) {
            int lane = Integer.numberOfTrailingZeros(hits);
            int candidate = Float.floatToRawIntBits(bvh.packets[packet + TriangleBvh.TRIANGLES + lane]);
            if (test.distances[lane] < ray.maxDistance && candidate != skipped && isThere(candidate, lane)) {
                ray.maxDistance = test.distances[lane];
                triangle = candidate;
                secondWeight = test.secondWeights[lane];
                thirdWeight = test.thirdWeights[lane];
                found = true;
            }
        }
        return found;
    }

    private boolean isThere(int candidate, int lane) {
        return holes == null
                || candidatePoint.stops(
                        holes,
                        candidate,
                        test.secondWeights[lane],
                        test.thirdWeights[lane],
                        Hashes.toUnit(Hashes.combine(holeKey, candidate)));
    }
}
