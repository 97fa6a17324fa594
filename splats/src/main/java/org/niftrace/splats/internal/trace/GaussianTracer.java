package org.niftrace.splats.internal.trace;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.Ellipsoid;
import org.niftrace.splats.internal.Harmonics;

/**
 * Traces rays through Gaussians. Each counts once, where the ray passes through its densest point (Moenne-Loccoz and
 * others 2024). Colours are in sRGB. One thread's scratch memory.
 */
public final class GaussianTracer {
    static final int NONE = -1;

    /** What lies behind Gaussians that let less through is left out. */
    private static final float LEAST_PASSING = 0.002f;

    private final BvhWalker walker = new BvhWalker();
    private final Harmonics harmonics = new Harmonics();
    private final Ray ray = new Ray();
    private final Vector3f direction = new Vector3f();
    private final Vector3f color = new Vector3f();
    private final Vector3f blend = new Vector3f();

    /** The Gaussians on a ray: the bits of the distance in the high half, and in the low one a place in the two lists. */
    private final LongArrayList met = new LongArrayList();

    private final IntArrayList leaves = new IntArrayList();
    private final FloatArrayList alphas = new FloatArrayList();

    /** Where the last Gaussian that was tried is densest. */
    private float distance;

    /**
     * As a model does it: a ray hits where the share that passes falls below its threshold. The hit's albedo is the
     * blend of all that the ray meets, and its normal faces the ray.
     */
    public void trace(GaussianBvh bvh, RayBatch rays, float[] thresholds, HitBatch hits) {
        for (int index = 0; index < rays.size(); index++) {
            gather(bvh, rays.get(index, ray));
            Arrays.sort(met.elements(), 0, met.size());
            Directions.normalize(direction.set(ray.direction));
            hits.distance[index] = HitBatch.MISS;
            blend.zero();
            float passing = 1;
            for (int place = 0; place < met.size(); place++) {
                int entry = (int) met.getLong(place);
                blend.fma(passing * alphas.getFloat(entry), colorOf(bvh, leaves.getInt(entry), direction));
                passing *= 1 - alphas.getFloat(entry);
                if (passing < Math.max(thresholds[index], LEAST_PASSING) && !hits.isHit(index)) {
                    hits.distance[index] = Float.intBitsToFloat((int) (met.getLong(place) >>> Integer.SIZE));
                }
            }
            if (hits.isHit(index)) {
                hits.albedo.set(index, blend.div(1 - passing).min(color.set(1)));
                hits.normal.set(index, direction.negate());
                hits.materialSlot[index] = 0;
            }
        }
    }

    /** For shadows: the same rays hit, but the distance is that of any Gaussian on the way. */
    public void traceDistances(GaussianBvh bvh, RayBatch rays, float[] thresholds, HitBatch hits) {
        for (int index = 0; index < rays.size(); index++) {
            walker.start(rays.get(index, ray));
            float passing = 1;
            float threshold = Math.max(thresholds[index], LEAST_PASSING);
            int leaf;
            while (passing >= threshold && (leaf = walker.nextLeaf(bvh.tree, ray.maxDistance)) != BvhWalker.DONE) {
                passing *= 1 - alphaOf(bvh, leaf, ray);
            }
            hits.distance[index] = passing < threshold ? distance : HitBatch.MISS;
        }
    }

    /** Lets each Gaussian stop the ray by chance. Shortens it to the nearest that does, and returns that leaf. */
    int sample(GaussianBvh bvh, Ray sampled, int key) {
        walker.start(sampled);
        int nearest = NONE;
        for (int leaf; (leaf = walker.nextLeaf(bvh.tree, sampled.maxDistance)) != BvhWalker.DONE; ) {
            float chance = Hashes.toUnit(Hashes.combine(key, leaf));
            if (chance < alphaOf(bvh, leaf, sampled)) {
                sampled.maxDistance = distance;
                nearest = leaf;
            }
        }
        return nearest;
    }

    /** The result is reused. */
    Vector3f colorOf(GaussianBvh bvh, int leaf, Vector3fc unitDirection) {
        return harmonics.colorOf(bvh.splats, bvh.sources[leaf], unitDirection, color);
    }

    private void gather(GaussianBvh bvh, Ray gathered) {
        met.clear();
        leaves.clear();
        alphas.clear();
        walker.start(gathered);
        float passing = 1;
        float farthest = 0;
        for (int leaf; (leaf = walker.nextLeaf(bvh.tree, gathered.maxDistance)) != BvhWalker.DONE; ) {
            float alpha = alphaOf(bvh, leaf, gathered);
            if (alpha > 0) {
                met.add((long) Float.floatToRawIntBits(distance) << Integer.SIZE | leaves.size());
                leaves.add(leaf);
                alphas.add(alpha);
                passing *= 1 - alpha;
                farthest = Math.max(farthest, distance);
                gathered.maxDistance = passing < LEAST_PASSING ? farthest : gathered.maxDistance;
            }
        }
    }

    /** 0 unless the Gaussian's densest point on the line lies within the ray. Sets {@link #distance}. */
    private float alphaOf(GaussianBvh bvh, int leaf, Ray through) {
        float[] values = bvh.values;
        int at = GaussianBvh.SIZE * leaf;
        Vector3f along = through.direction;
        // Moving the origin next to the centre first keeps the map from magnifying its rounding.
        float x = through.origin.x - values[at];
        float y = through.origin.y - values[at + 1];
        float z = through.origin.z - values[at + 2];
        float shift = -along.dot(x, y, z) / along.lengthSquared();
        x += shift * along.x;
        y += shift * along.y;
        z += shift * along.z;
        int map = at + GaussianBvh.MAP;
        float originX = values[map] * x + values[map + 1] * y + values[map + 2] * z;
        float originY = values[map + 3] * x + values[map + 4] * y + values[map + 5] * z;
        float originZ = values[map + 6] * x + values[map + 7] * y + values[map + 8] * z;
        float alongX = along.dot(values[map], values[map + 1], values[map + 2]);
        float alongY = along.dot(values[map + 3], values[map + 4], values[map + 5]);
        float alongZ = along.dot(values[map + 6], values[map + 7], values[map + 8]);
        float further = -(originX * alongX + originY * alongY + originZ * alongZ)
                / (alongX * alongX + alongY * alongY + alongZ * alongZ);
        float distanceSquared = Vector3f.lengthSquared(
                originX + further * alongX, originY + further * alongY, originZ + further * alongZ);
        distance = shift + further;
        float reachSquared = values[at + GaussianBvh.REACH_SQUARED];
        return distanceSquared < reachSquared && distance > 0 && distance < through.maxDistance
                ? Ellipsoid.alphaAt(distanceSquared, reachSquared)
                : 0;
    }
}
