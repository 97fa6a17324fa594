package org.niftrace.lsnif.internal.model;

import java.util.Arrays;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.FeatureReader;
import org.niftrace.lsnif.internal.query.Queries;
import org.niftrace.lsnif.internal.query.QueryStream;

/**
 * Answers batches of ray queries with any ray model of one architecture: march, hash grid, network, decision. One
 * thread's scratch memory.
 *
 * <p>A ray's probabilities of passing each query multiply into a transmittance, and it hits where that falls below its
 * threshold.
 */
public final class RayModelTracer {
    /** The threshold that gives the likeliest answer. A uniformly random one gives the right fraction of hits. */
    public static final float MEDIAN_THRESHOLD = 0.5f;

    private static final int LANES = Queries.LANES;

    private final Architecture architecture;
    private final QueryStream stream;
    private final Queries queries;
    private final FeatureReader features;
    private final NetworkEvaluator network;
    private final float[] totalOdds = new float[LANES];
    private final int[] hitLanes = new int[LANES + 1];
    private final int[] passLanes = new int[LANES + 1];
    private final Vector3f normal = new Vector3f();
    private final Vector3f direction = new Vector3f();

    public RayModelTracer(Architecture architecture) {
        this.architecture = architecture;
        stream = new QueryStream(architecture);
        queries = stream.queries;
        features = new FeatureReader(architecture);
        network = new NetworkEvaluator(architecture);
    }

    /**
     * Finds the first hit of each object-space ray. A ray's answer does not depend on the rest of the batch.
     *
     * @param thresholds one for each ray, from 0 to 1; they are overwritten
     */
    public void trace(NeuralGeometry geometry, RayBatch rays, float[] thresholds, HitBatch hits) {
        trace(geometry, rays, thresholds, hits, true);
    }

    /** Without {@code surfaces} it sets only the hits' distances, which is all that a shadow ray needs. */
    void trace(NeuralGeometry geometry, RayBatch rays, float[] thresholds, HitBatch hits, boolean surfaces) {
        Arrays.fill(hits.distance, 0, rays.size(), HitBatch.MISS);
        stream.start();
        while (stream.next(rays, geometry.voxels())) {
            features.read(queries, geometry.tables());
            float[] outputs = network.evaluate(geometry, queries, surfaces).values();
            sumOdds(outputs);
            int hitCount = decide(thresholds);
            recordDistances(hitCount, outputs, thresholds, rays, hits);
            for (int hit = 0; surfaces && hit < hitCount; hit++) {
                recordSurface(hitLanes[hit], outputs, rays, hits);
            }
        }
    }

    private void sumOdds(float[] outputs) {
        Arrays.fill(totalOdds, 1);
        for (int segment = 0; segment < architecture.segments(); segment++) {
            // A run's segment is in use if the point at its end is; the paper's one segment always is.
            int usedRow = architecture.runWise() ? (segment + 1) * LANES : 0;
            for (int lane = 0; lane < queries.count(); lane++) {
                totalOdds[lane] += outputs[segment * LANES + lane] * queries.used[usedRow + lane];
            }
        }
    }

    /**
     * Resumes the rays that pass, and lists those that hit. Rather than track transmittance, it divides the threshold
     * by each pass probability, and the ray hits once that exceeds 1.
     */
    private int decide(float[] thresholds) {
        int hitCount = 0;
        int passCount = 0;
        for (int lane = 0; lane < queries.count(); lane++) {
            int index = queries.rays.index(lane);
            thresholds[index] *= totalOdds[lane];
            int hit = Float.floatToRawIntBits(1 - thresholds[index]) >>> 31;
            hitLanes[hitCount] = lane;
            hitCount += hit;
            passLanes[passCount] = lane;
            passCount += 1 - hit;
        }
        for (int pass = 0; pass < passCount; pass++) {
            stream.proceed(passLanes[pass]);
        }
        return hitCount;
    }

    private void recordDistances(int hitCount, float[] outputs, float[] thresholds, RayBatch rays, HitBatch hits) {
        for (int hit = 0; hit < hitCount; hit++) {
            int lane = hitLanes[hit];
            int index = queries.rays.index(lane);
            int segment = segmentOfHit(lane, outputs, totalOdds[lane] - thresholds[index]);
            float position =
                    NetworkEvaluator.probabilityOf(outputs[(architecture.positionOutput() + segment) * LANES + lane]);
            float distance = queries.rays.distanceAt(
                    lane, Scalars.lerp(queries.boundary(segment, lane), queries.boundary(segment + 1, lane), position));
            hits.distance[index] = distance < rays.maxDistance[index] ? distance : HitBatch.MISS;
        }
    }

    private void recordSurface(int lane, float[] outputs, RayBatch rays, HitBatch hits) {
        int index = queries.rays.index(lane);
        int normalRow = architecture.normalOutput() * LANES + lane;
        normal.set(outputs[normalRow], outputs[normalRow + LANES], outputs[normalRow + 2 * LANES]);
        rays.direction.get(index, direction);
        if (!Directions.normalize(normal)) {
            Directions.normalize(normal.set(direction));
        }
        hits.normal.set(index, normal.mul(-Math.copySign(1, normal.dot(direction))));
        network.readColor(architecture, lane, hits, index);
    }

    /** The segment that holds the hit: the first at which the cumulative odds exceed what the ray survives. */
    private int segmentOfHit(int lane, float[] outputs, float survivedOdds) {
        int segment = 0;
        float odds = 0;
        for (int earlier = 0; earlier < architecture.segments() - 1; earlier++) {
            odds += outputs[earlier * LANES + lane];
            segment += Float.floatToRawIntBits(odds - survivedOdds) >>> 31;
        }
        return Math.min(segment, queries.segmentCounts[lane] - 1);
    }
}
