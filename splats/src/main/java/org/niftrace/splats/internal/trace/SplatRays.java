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
 * Samples training rays for a model of splats. No ray ever starts on a splat, but other objects may stand among them,
 * so rays start both outside the box and inside. A ray's label is the Gaussian that stopped it stochastically; over
 * many rays, the model learns the transmittance and the blended colour. One thread's scratch memory.
 */
final class SplatRays implements RaySource {
    private static final float INSIDE_FRACTION = 0.3f;

    /** The fraction of outside rays aimed at a point on the box's sides; without them, few would cut its corners. */
    private static final float SIDE_FRACTION = 0.4f;

    /** The fraction of rays aimed near a splat, since most of a box may be empty, and the spread in box diagonals. */
    private static final float AIMED_FRACTION = 0.5f;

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
            if (random.nextFloat() >= INSIDE_FRACTION) {
                if (random.nextFloat() < SIDE_FRACTION) {
                    int axis = random.nextInt(3);
                    chooseInBox(random, ray.origin)
                            .setComponent(axis, (float) (random.nextBoolean() ? box.min(axis) : box.max(axis)));
                }
                ray.origin.fma(-(1 + AIM_SPREAD) * (float) box.diagonal(), ray.direction);
            }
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
        if (random.nextFloat() >= AIMED_FRACTION) {
            return chooseInBox(random, target);
        }
        int splat = random.nextInt(bvh.splats.count());
        for (int axis = 0; axis < 3; axis++) {
            float jitter = (random.nextFloat() - 0.5f) * AIM_SPREAD * (float) box.diagonal();
            target.setComponent(axis, bvh.splats.position(splat, axis) + jitter);
        }
        return target;
    }

    private Vector3f chooseInBox(SplittableRandom random, Vector3f target) {
        for (int axis = 0; axis < 3; axis++) {
            target.setComponent(axis, (float) (box.min(axis) + random.nextDouble() * box.size(axis)));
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
