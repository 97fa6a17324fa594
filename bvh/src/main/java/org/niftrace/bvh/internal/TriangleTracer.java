package org.niftrace.bvh.internal;

import java.util.function.IntPredicate;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;

/** Closest-hit and any-hit queries on triangle BVHs. One thread's scratch memory. */
public final class TriangleTracer {
    /** The triangle index that means no triangle. */
    public static final int NONE = -1;

    /** Beyond this multiple of a copy's tolerance, a hit is no self-intersection unless the ray grazes the surface. */
    private static final float FAR_TOLERANCES = 4096;

    private final BvhWalker walker = new BvhWalker();
    private final RayTriangleQuery test = new RayTriangleQuery();
    private final BvhWalker copyWalker = new BvhWalker();
    private final RayTriangleQuery copyTest = new RayTriangleQuery();
    private final Ray copyRay = new Ray();
    private final Vector3f corner = new Vector3f();
    private final Vector3f normal = new Vector3f();
    private final Vector3f edge = new Vector3f();
    private final MaterialPoint candidatePoint = new MaterialPoint();
    private @Nullable ShadedMesh alphaTested;
    private @Nullable IntPredicate leftOut;
    private int alphaSeed;
    private int triangle;
    private float secondWeight;
    private float thirdWeight;

    /** Enables alpha testing against this mesh. The key seeds the stochastic test of blended materials. */
    public void enableAlphaTest(ShadedMesh shadedMesh, int key) {
        alphaTested = shadedMesh.hasAlpha ? shadedMesh : null;
        alphaSeed = key;
    }

    /** Makes later rays ignore the triangles that match the predicate; null ignores none. */
    public void leaveOut(@Nullable IntPredicate triangles) {
        leftOut = triangles;
    }

    /** Finds the nearest triangle, and shortens the ray to end on it. */
    public boolean closestHit(TriangleBvh bvh, Ray ray) {
        return trace(bvh, ray, false, NONE);
    }

    /**
     * Finds a triangle, and shortens the ray to end on it.
     *
     * @param anyHit whether to stop at the first triangle found, rather than find the nearest
     * @param skipped the triangle that the ray leaves, which rounding could otherwise make it hit; or {@link #NONE}
     */
    public boolean trace(TriangleBvh bvh, Ray ray, boolean anyHit, int skipped) {
        if (bvh.packets.length == TriangleBvh.packetOf(1) && bvh.copies.length == 0) {
            // Testing the only leaf's box costs nearly as much as testing its triangles.
            test.prepare(ray);
            return hitLeaf(bvh, 0, ray, skipped, null);
        }
        walker.start(ray);
        int leaf = walker.nextLeaf(bvh.tree, ray.maxDistance);
        if (leaf == BvhWalker.DONE) {
            return false;
        }
        test.prepare(ray);
        boolean found = false;
        do {
            found |= leaf < TriangleBvh.COPY
                    ? hitLeaf(bvh, leaf, ray, skipped, null)
                    : hitCopy(bvh.copies[leaf - TriangleBvh.COPY], ray, anyHit, skipped);
        } while (!(found && anyHit) && (leaf = walker.nextLeaf(bvh.tree, ray.maxDistance)) != BvhWalker.DONE);
        return found;
    }

    /** The triangle of the last hit. */
    public int triangle() {
        return triangle;
    }

    /** The barycentric weight of the second vertex at the last hit. */
    public float u() {
        return secondWeight;
    }

    /** The barycentric weight of the third vertex at the last hit. */
    public float v() {
        return thirdWeight;
    }

    private boolean hitCopy(CopyLeaf copy, Ray ray, boolean anyHit, int skipped) {
        copyWalker.start(ray.transform(copy.toPrototype(), copyRay));
        // Many rays cross a copy's box and meet none of its leaves.
        int leaf = copyWalker.nextLeaf(copy.prototype().tree, ray.maxDistance);
        if (leaf == BvhWalker.DONE) {
            return false;
        }
        copyTest.prepare(copyRay);
        boolean found = false;
        do {
            found |= hitLeaf(copy.prototype(), leaf, ray, skipped, copy);
        } while (!(found && anyHit)
                && (leaf = copyWalker.nextLeaf(copy.prototype().tree, ray.maxDistance)) != BvhWalker.DONE);
        return found;
    }

    /** {@code copy} is null unless {@code bvh} is that copy's prototype. */
    private boolean hitLeaf(TriangleBvh bvh, int leaf, Ray ray, int skipped, @Nullable CopyLeaf copy) {
        RayTriangleQuery prepared = copy == null ? test : copyTest;
        int packet = TriangleBvh.packetOf(leaf);
        boolean found = false;
        for (int hits = BvhWalker.KERNELS.hitTriangles(bvh.packets, packet, prepared, ray.maxDistance);
                hits != 0;
                hits &= hits - 1) {
            int lane = Integer.numberOfTrailingZeros(hits);
            int number = Float.floatToRawIntBits(bvh.packets[packet + TriangleBvh.TRIANGLES + lane]);
            int candidate = copy == null ? number : copy.triangles()[number];
            if (prepared.distances[lane] < ray.maxDistance
                    && candidate != skipped
                    && (leftOut == null || !leftOut.test(candidate))
                    && (copy == null || !startsOnPlane(copy, packet, lane))
                    && passesAlphaTest(candidate, prepared, lane)) {
                ray.maxDistance = prepared.distances[lane];
                triangle = candidate;
                secondWeight = prepared.secondWeights[lane];
                thirdWeight = prepared.thirdWeights[lane];
                found = true;
            }
        }
        return found;
    }

    /** Detects self-intersection: a ray that leaves a copy's true surface may start just behind the prototype's. */
    private boolean startsOnPlane(CopyLeaf copy, int packet, int lane) {
        float far = FAR_TOLERANCES * copy.tolerance() / copyTest.distances[lane];
        if (copyRay.direction.lengthSquared() > far * far) {
            return false;
        }
        copy.prototype().corner(packet, lane, 0, corner);
        copy.prototype().corner(packet, lane, 1, normal).sub(corner);
        normal.cross(copy.prototype().corner(packet, lane, 2, edge).sub(corner));
        return Directions.normalize(normal)
                && Math.abs(normal.dot(copyRay.direction)) * copyTest.distances[lane] < copy.tolerance();
    }

    private boolean passesAlphaTest(int candidate, RayTriangleQuery prepared, int lane) {
        return alphaTested == null
                || candidatePoint.stops(
                        alphaTested,
                        candidate,
                        prepared.secondWeights[lane],
                        prepared.thirdWeights[lane],
                        Hashes.toUnit(Hashes.combine(alphaSeed, candidate)));
    }
}
