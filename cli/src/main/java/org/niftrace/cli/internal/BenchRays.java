package org.niftrace.cli.internal;

import java.util.Random;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.niftrace.api.Intersector;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** Test rays as the LSNIF paper draws them: half cross a mesh's box from outside, and half leave its surface. */
final class BenchRays {
    /** How far a ray starts above the surface, as a fraction of the box's diagonal. */
    private static final double RAY_OFFSET = 1e-4;

    private static final int SIZE = Intersector.RAY_SIZE;

    private final Bounds bounds;
    private final Random random = new Random(1);
    private final float[] rays;

    private BenchRays(Bounds bounds, int count) {
        this.bounds = bounds;
        rays = new float[count * SIZE];
    }

    static float[] draw(Mesh mesh, Intersector exact, int count) {
        BenchRays drawn = new BenchRays(mesh.bounds(), count);
        for (int ray = 0; ray < count; ray++) {
            drawn.aimFromOutside(ray);
        }
        float[] outside = drawn.rays.clone();
        float[] hits = exact.trace(outside);
        int[] hitRays = IntStream.range(0, count)
                .filter(ray -> Float.isFinite(hits[ray * Intersector.HIT_SIZE]))
                .toArray();
        for (int ray = 1; hitRays.length > 0 && ray < count; ray += 2) {
            drawn.aimFromHit(ray, outside, hits, hitRays[ray / 2 % hitRays.length]);
        }
        return drawn.rays;
    }

    private void aimFromOutside(int ray) {
        Vector3d origin = bounds.center().fma(bounds.diagonal() / 2, onSphere());
        Vector3d target = new Vector3d();
        for (int axis = 0; axis < 3; axis++) {
            target.setComponent(axis, bounds.min(axis) + random.nextDouble() * bounds.size(axis));
        }
        set(ray, origin, target.sub(origin).normalize());
    }

    private void aimFromHit(int ray, float[] outside, float[] hits, int source) {
        int hit = source * Intersector.HIT_SIZE;
        Vector3d normal = vectorAt(hits, hit + 1);
        Vector3d origin = vectorAt(outside, source * SIZE).fma(hits[hit], vectorAt(outside, source * SIZE + 3));
        // The normal plus a uniform point on the unit sphere is a cosine-weighted direction.
        set(ray, origin.fma(RAY_OFFSET * bounds.diagonal(), normal), onSphere().add(normal));
    }

    private Vector3d onSphere() {
        return new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).normalize();
    }

    private void set(int ray, Vector3d origin, Vector3d direction) {
        for (int axis = 0; axis < 3; axis++) {
            rays[ray * SIZE + axis] = (float) origin.get(axis);
            rays[ray * SIZE + 3 + axis] = (float) direction.get(axis);
        }
    }

    private static Vector3d vectorAt(float[] values, int start) {
        return new Vector3d(values[start], values[start + 1], values[start + 2]);
    }
}
