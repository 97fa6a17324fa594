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

    /** A ray ends where its transmittance falls below this. */
    private static final float MIN_TRANSMITTANCE = 0.002f;

    private final BvhWalker walker = new BvhWalker();
    private final Harmonics harmonics = new Harmonics();
    private final Ray ray = new Ray();
    private final Vector3f direction = new Vector3f();
    private final Vector3f color = new Vector3f();
    private final Vector3f blend = new Vector3f();

    /** The Gaussians on a ray: the distance's bits in the high half, an index into the next two lists in the low. */
    private final LongArrayList sortKeys = new LongArrayList();

    private final IntArrayList leaves = new IntArrayList();
    private final FloatArrayList alphas = new FloatArrayList();

    /** The ray distance at which the Gaussian last given to {@link #alphaOf} is densest. */
    private float distance;

    /**
     * A ray hits where its transmittance falls below its threshold, as with a neural model of splats. The hit's albedo
     * is the blend of all Gaussians on the ray, and its normal faces the ray.
     */
    public void trace(GaussianBvh bvh, RayBatch rays, float[] thresholds, HitBatch hits) {
        for (int index = 0; index < rays.size(); index++) {
            gather(bvh, rays.get(index, ray));
            Arrays.sort(sortKeys.elements(), 0, sortKeys.size());
            Directions.normalize(direction.set(ray.direction));
            hits.distance[index] = HitBatch.MISS;
            blend.zero();
            float transmittance = 1;
            for (int place = 0; place < sortKeys.size(); place++) {
                int entry = (int) sortKeys.getLong(place);
                blend.fma(transmittance * alphas.getFloat(entry), colorOf(bvh, leaves.getInt(entry), direction));
                transmittance *= 1 - alphas.getFloat(entry);
                if (transmittance < Math.max(thresholds[index], MIN_TRANSMITTANCE) && !hits.isHit(index)) {
                    hits.distance[index] = Float.intBitsToFloat((int) (sortKeys.getLong(place) >>> Integer.SIZE));
                }
            }
            if (hits.isHit(index)) {
                hits.albedo.set(index, blend.div(1 - transmittance).min(color.set(1)));
                hits.normal.set(index, direction.negate());
                hits.materialSlot[index] = 0;
            }
        }
    }

    /** For shadow rays: the same rays hit as in {@link #trace}, but at the distance of any Gaussian on the way. */
    public void traceDistances(GaussianBvh bvh, RayBatch rays, float[] thresholds, HitBatch hits) {
        for (int index = 0; index < rays.size(); index++) {
            walker.start(rays.get(index, ray));
            float transmittance = 1;
            float threshold = Math.max(thresholds[index], MIN_TRANSMITTANCE);
            int leaf;
            while (transmittance >= threshold
                    && (leaf = walker.nextLeaf(bvh.tree, ray.maxDistance)) != BvhWalker.DONE) {
                transmittance *= 1 - alphaOf(bvh, leaf, ray);
            }
            hits.distance[index] = transmittance < threshold ? distance : HitBatch.MISS;
        }
    }

    /** Stops the ray at each Gaussian with probability alpha. Shortens it to the nearest stop; returns that leaf. */
    int sample(GaussianBvh bvh, Ray sampled, int key) {
        walker.start(sampled);
        int nearest = NONE;
        for (int leaf; (leaf = walker.nextLeaf(bvh.tree, sampled.maxDistance)) != BvhWalker.DONE; ) {
            float random = Hashes.toUnit(Hashes.combine(key, leaf));
            if (random < alphaOf(bvh, leaf, sampled)) {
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
        sortKeys.clear();
        leaves.clear();
        alphas.clear();
        walker.start(gathered);
        float transmittance = 1;
        float farthest = 0;
        for (int leaf; (leaf = walker.nextLeaf(bvh.tree, gathered.maxDistance)) != BvhWalker.DONE; ) {
            float alpha = alphaOf(bvh, leaf, gathered);
            if (alpha > 0) {
                sortKeys.add((long) Float.floatToRawIntBits(distance) << Integer.SIZE | leaves.size());
                leaves.add(leaf);
                alphas.add(alpha);
                transmittance *= 1 - alpha;
                farthest = Math.max(farthest, distance);
                gathered.maxDistance = transmittance < MIN_TRANSMITTANCE ? farthest : gathered.maxDistance;
            }
        }
    }

    /** 0 unless the Gaussian's densest point on the line lies within the ray. Sets {@link #distance}. */
    private float alphaOf(GaussianBvh bvh, int leaf, Ray through) {
        float[] values = bvh.values;
        int at = GaussianBvh.SIZE * leaf;
        Vector3f along = through.direction;
        // Moving the origin next to the centre first keeps the matrix from magnifying its rounding error.
        float x = through.origin.x - values[at];
        float y = through.origin.y - values[at + 1];
        float z = through.origin.z - values[at + 2];
        float shift = -along.dot(x, y, z) / along.lengthSquared();
        x += shift * along.x;
        y += shift * along.y;
        z += shift * along.z;
        int matrix = at + GaussianBvh.TO_UNIT;
        float originX = values[matrix] * x + values[matrix + 1] * y + values[matrix + 2] * z;
        float originY = values[matrix + 3] * x + values[matrix + 4] * y + values[matrix + 5] * z;
        float originZ = values[matrix + 6] * x + values[matrix + 7] * y + values[matrix + 8] * z;
        float alongX = along.dot(values[matrix], values[matrix + 1], values[matrix + 2]);
        float alongY = along.dot(values[matrix + 3], values[matrix + 4], values[matrix + 5]);
        float alongZ = along.dot(values[matrix + 6], values[matrix + 7], values[matrix + 8]);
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
