package org.niftrace.splats.internal.trace;

import java.util.SplittableRandom;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.internal.training.RaySource;

/**
 * Draws training rays for a model of splats. No ray ever leaves a splat, but other objects may stand among them, so rays
 * start outside the box and within it. A label is one Gaussian that stopped the ray by chance; over many, the model
 * learns the transmittance and the blend. One thread's scratch memory.
 */
final class SplatRays implements RaySource {
    private static final float INSIDE_SHARE = 0.25f;

    /** The share of rays that are aimed near a splat, since most of a box may be empty, and how near in radii. */
    private static final float AIMED_SHARE = 0.5f;

    private static final float AIM_SPREAD = 0.05f;

    private final GaussianBvh bvh;
    private final Bounds box;
    private final GaussianTracer tracer = new GaussianTracer();
    private final Ray ray = new Ray();
    private final Vector3f scratch = new Vector3f();

    SplatRays(GaussianBvh bvh) {
        this.bvh = bvh;
        box = bvh.splats.bounds();
    }

    @Override
    public void sample(SplittableRandom random, int count, RayBatch rays, HitBatch truth) {
        rays.clear();
        for (int index = 0; index < count; index++) {
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
            chooseTarget(random, ray.origin);
            float back = random.nextFloat() < INSIDE_SHARE ? random.nextFloat() * random.nextFloat() / 2 : 1 + AIM_SPREAD;
            ray.origin.fma(-back * (float) box.diagonal(), ray.direction);
            label(random, rays, truth);
        }
    }

    @Override
    public void sampleFan(SplittableRandom random, boolean near, int count, RayBatch rays, HitBatch truth) {
        rays.clear();
        Directions.uniformSphere(random.nextFloat(), random.nextFloat(), scratch);
        Vector3f origin = new Vector3f(box.center()).fma((near ? 0.3f : 0.6f) * (float) box.diagonal(), scratch);
        for (int index = 0; index < count; index++) {
            Directions.normalize(chooseTarget(random, ray.direction).sub(origin));
            ray.origin.set(origin);
            label(random, rays, truth);
        }
    }

    private Vector3f chooseTarget(SplittableRandom random, Vector3f target) {
        boolean aimed = random.nextFloat() < AIMED_SHARE;
        int splat = random.nextInt(bvh.splats.count());
        for (int axis = 0; axis < 3; axis++) {
            double share = random.nextDouble();
            target.setComponent(axis, (float) (aimed ? bvh.splats.position(splat, axis) + (share - 0.5) * AIM_SPREAD * box.diagonal() : box.min(axis) + share * box.size(axis)));
        }
        return target;
    }

    private void label(SplittableRandom random, RayBatch rays, HitBatch truth) {
        ray.maxDistance = Float.POSITIVE_INFINITY;
        int index = rays.add(ray);
        int leaf = tracer.sample(bvh, ray, random.nextInt());
        truth.distance[index] = ray.maxDistance;
        if (leaf != GaussianTracer.NONE) {
            truth.albedo.set(index, tracer.colorOf(bvh, leaf, ray.direction).min(scratch.set(1)));
            truth.normal.set(index, ray.direction.negate(scratch));
            truth.materialSlot[index] = 0;
        }
    }
}
