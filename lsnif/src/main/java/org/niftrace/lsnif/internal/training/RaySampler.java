package org.niftrace.lsnif.internal.training;

import java.util.SplittableRandom;
import org.joml.Intersectionf;
import org.joml.Vector2f;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.voxel.GridSpace;

/**
 * Draws training rays and labels them through the BVH (LSNIF, section 5.2). Every other ray comes from outside the box;
 * the rest leave the surface where an earlier ray hit it. One thread's scratch memory.
 *
 * <p>A renderer also sends rays from points in free space, from deep within the object or its closed rooms, and from
 * predicted hits, which may lie a little under the true surface. With {@code variedOrigins}, some rays are moved to
 * start like those.
 */
public final class RaySampler implements RaySource {
    /** How far a ray starts above the surface, as a fraction of the box's diagonal. */
    private static final float LIFT = 1e-4f;

    /** The fraction of surface rays that start below the surface, and their greatest depth in voxels. */
    private static final float SUNK_FRACTION = 0.25f;

    private static final float SUNK_VOXELS = 0.15f;

    /** The fraction of outside rays whose origin is moved forward, and to within how many voxels of their hit. */
    private static final float FREE_FRACTION = 0.25f;

    private static final float FREE_VOXELS = 4;

    /** The fraction of outside rays that start anywhere in the box instead: for a room, and for other objects. */
    private static final float ROOM_FRACTION = 0.5f;

    private static final float ENCLOSED_FRACTION = 0.125f;

    /** An object counts as a room if more than this fraction of the rays from within its box hit it. */
    private static final float ROOM_HIT_FRACTION = 0.72f;

    private static final int ROOM_TRIALS = 2048;

    /** The probability that a surface ray's own hit becomes the next origin. */
    private static final float DEEPER_PROBABILITY = 0.5f;

    /** For a sided model, the probability that the next ray leaves a hit on its far side. */
    private static final float CROSSING_PROBABILITY = 0.5f;

    /** An object that rays cannot hit, such as a line, must not keep the search for its surface going for ever. */
    private static final int SEARCH_LIMIT = 64;

    private final ShadedMesh shadedMesh;
    private final TriangleBvh bvh;
    private final GridSpace space;
    private final boolean variedOrigins;
    private final boolean sided;
    private final Vector3fc farCorner;
    private final Vector3f center;
    private final float radius;
    private final float lift;
    private final TriangleTracer tracer = new TriangleTracer();
    private final SurfacePoint point = new SurfacePoint();
    private final MaterialPoint material = new MaterialPoint(point);
    private final Vector2f withinBox = new Vector2f();
    private final Basis basis = new Basis();
    private final Ray ray = new Ray();
    private final Vector3f scratch = new Vector3f();
    private final Vector3f surfaceOrigin = new Vector3f();
    private final Vector3f surfaceNormal = new Vector3f();
    private boolean room;
    private boolean hasSurface;
    private boolean hitBack;

    RaySampler(SceneObject object, TriangleBvh bvh, GridSpace space, boolean variedOrigins, boolean sided) {
        this(ShadedMesh.of(object), bvh, space, variedOrigins, sided);
        room = variedOrigins && enclosesMuchOfItsBox();
    }

    private RaySampler(ShadedMesh shadedMesh, TriangleBvh bvh, GridSpace space, boolean variedOrigins, boolean sided) {
        this.shadedMesh = shadedMesh;
        this.sided = sided;
        this.bvh = bvh;
        this.space = space;
        this.variedOrigins = variedOrigins;
        Bounds bounds = space.bounds();
        farCorner = new Vector3f(space.resolution()).div(space.voxelsPerUnit()).add(space.corner());
        center = new Vector3f(bounds.center());
        radius = (float) bounds.diagonal() / 2;
        lift = Math.max(2 * radius * LIFT, 2 * Math.ulp(center.length() + radius));
    }

    /** A copy for another thread. */
    RaySampler copy() {
        RaySampler copy = new RaySampler(shadedMesh, bvh, space, variedOrigins, sided);
        copy.room = room;
        return copy;
    }

    /** How far above the surface its rays start, in object space. */
    public float lift() {
        return lift;
    }

    /** Whether the object encloses so much of its box that it is sampled from inside as much as from outside. */
    public boolean isRoom() {
        return room;
    }

    @Override
    public void sample(SplittableRandom random, int count, RayBatch rays, HitBatch truth) {
        rays.clear();
        hasSurface = false;
        for (int index = 0; index < count; index++) {
            boolean fromSurface = hasSurface && index % 2 == 1;
            if (fromSurface) {
                aimFromSurface(random);
            }
            boolean hit = fromSurface ? label(index, truth, random) : drawFreeRay(index, truth, random);
            if (hit && (!fromSurface || (variedOrigins && random.nextFloat() < DEEPER_PROBABILITY))) {
                keepSurface(random);
            }
            if (variedOrigins) {
                float shift = fromSurface ? sink(random) : moveIntoFreeSpace(random, truth.distance[index]);
                ray.origin.fma(shift, ray.direction);
                truth.distance[index] -= shift;
            }
            rays.add(ray);
        }
    }

    /** The point is on the surface, or else on the sphere around the box. */
    @Override
    public void sampleFan(SplittableRandom random, boolean onSurface, int count, RayBatch rays, HitBatch truth) {
        hasSurface = false;
        for (int tries = 0; onSurface && !hasSurface && tries < SEARCH_LIMIT; tries++) {
            aimFromOutside(random);
            if (label(0, truth, random)) {
                keepSurface(random);
            }
        }
        if (!hasSurface) {
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), surfaceNormal);
            center.fma(-radius, surfaceNormal, surfaceOrigin);
        }
        rays.clear();
        for (int index = 0; index < count; index++) {
            aimFromSurface(random);
            label(index, truth, random);
            rays.add(ray);
        }
    }

    /** Labels a ray that does not leave the surface, and returns whether it hits. */
    private boolean drawFreeRay(int index, HitBatch truth, SplittableRandom random) {
        if (variedOrigins && random.nextFloat() < (room ? ROOM_FRACTION : ENCLOSED_FRACTION)) {
            aimFromWithinBox(random);
            boolean hit = label(index, truth, random);
            if (room || sided || !hit || !hitBack) {
                return hit;
            }
        }
        aimFromOutside(random);
        return label(index, truth, random);
    }

    /** Training on a solid's inside costs a fifth of the accuracy, so only a possible room gets such rays. */
    private boolean enclosesMuchOfItsBox() {
        SplittableRandom random = new SplittableRandom(0);
        HitBatch truth = new HitBatch(1);
        int inside = 0;
        for (int trial = 0; trial < ROOM_TRIALS; trial++) {
            aimFromWithinBox(random);
            inside += label(0, truth, random) ? 1 : 0;
        }
        return inside > ROOM_HIT_FRACTION * ROOM_TRIALS;
    }

    private void aimFromOutside(SplittableRandom random) {
        int tries = 0;
        do {
            Vector3f inward = Directions.uniformSphere(random.nextFloat(), random.nextFloat(), scratch);
            center.fma(-radius, inward, ray.origin);
            aimAbout(inward, random);
        } while (!crossesBox() && ++tries < SEARCH_LIMIT);
    }

    private void aimFromWithinBox(SplittableRandom random) {
        ray.origin.set(random.nextFloat(), random.nextFloat(), random.nextFloat());
        ray.origin.mul(space.resolution()).div(space.voxelsPerUnit()).add(space.corner());
        Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
    }

    private void aimFromSurface(SplittableRandom random) {
        ray.origin.set(surfaceOrigin);
        aimAbout(surfaceNormal, random);
    }

    private void aimAbout(Vector3f normal, SplittableRandom random) {
        Directions.cosineHemisphere(random.nextFloat(), random.nextFloat(), ray.direction);
        basis.around(normal).toWorld(ray.direction, ray.direction);
    }

    private boolean label(int index, HitBatch truth, SplittableRandom random) {
        tracer.enableAlphaTest(shadedMesh, random.nextInt());
        boolean hit = tracer.closestHit(bvh, ray);
        truth.distance[index] = ray.maxDistance;
        ray.maxDistance = Float.POSITIVE_INFINITY;
        if (hit) {
            Mesh mesh = shadedMesh.mesh;
            int slot = mesh.materialSlot(tracer.triangle());
            point.moveTo(mesh, tracer.triangle(), tracer.u(), tracer.v());
            hitBack = point.faceNormal.dot(ray.direction) > 0;
            point.face(ray.direction);
            truth.normal.set(index, point.normal);
            truth.albedo.set(index, material.baseColor(shadedMesh, shadedMesh.inSlot(slot), scratch));
            truth.materialSlot[index] = slot + (sided && hitBack ? mesh.materialCount() : 0);
        }
        return hit;
    }

    private void keepSurface(SplittableRandom random) {
        point.faceNormal.mul(sided && random.nextFloat() < CROSSING_PROBABILITY ? -1 : 1, surfaceNormal);
        point.position.fma(lift, surfaceNormal, surfaceOrigin);
        hasSurface = true;
    }

    /** Pulls some origins back under the surface. The label stays, so the model learns to let such rays out. */
    private float sink(SplittableRandom random) {
        if (random.nextFloat() >= SUNK_FRACTION) {
            return 0;
        }
        return -SUNK_VOXELS * random.nextFloat() / voxelsPerDistance();
    }

    /** Moves some origins forward, mostly to near the hit, where the head start into a voxel matters. */
    private float moveIntoFreeSpace(SplittableRandom random, float hitDistance) {
        if (random.nextFloat() >= FREE_FRACTION) {
            return 0;
        }
        float fraction = random.nextFloat();
        if (hitDistance == HitBatch.MISS) {
            return crossesBox() ? Scalars.lerp(Math.max(0, withinBox.x), withinBox.y, fraction) : 0;
        }
        return Math.max(0, hitDistance - (SUNK_VOXELS + FREE_VOXELS * fraction) / voxelsPerDistance());
    }

    /** Also sets the distances between which the ray is {@link #withinBox}. */
    private boolean crossesBox() {
        return Intersectionf.intersectRayAab(ray.origin, ray.direction, space.corner(), farCorner, withinBox);
    }

    private float voxelsPerDistance() {
        return ray.direction.mul(space.voxelsPerUnit(), scratch).length();
    }
}
