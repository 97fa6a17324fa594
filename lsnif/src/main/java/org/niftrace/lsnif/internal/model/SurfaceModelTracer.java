package org.niftrace.lsnif.internal.model;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.FeatureReader;
import org.niftrace.lsnif.internal.query.PointQueries;
import org.niftrace.lsnif.internal.query.Queries;

/**
 * Answers batches of ray queries with any surface model of one architecture. The distance grid finds the hits, and the
 * network gives each its normal, albedo and material. One thread's scratch memory.
 */
final class SurfaceModelTracer {
    /** A normal is bent until its cosine with the direction back along the ray is about this or more. */
    private static final float MIN_COSINE = 0.05f;

    private static final int LANES = Queries.LANES;

    private final Architecture architecture;
    private final DistanceMarcher marcher;
    private final PointQueries points;
    private final FeatureReader features;
    private final NetworkEvaluator network;

    /** The hits that make up the next block of network queries. */
    private final int[] queriedHits = new int[LANES];

    private final Vector3Array queriedPoints = new Vector3Array(LANES);
    private final Vector3Array queriedNormals = new Vector3Array(LANES);
    private final Vector3f normal = new Vector3f();
    private final Vector3f direction = new Vector3f();

    /** Tracers of one thread may share the marcher. */
    SurfaceModelTracer(Architecture architecture, DistanceMarcher marcher) {
        this.architecture = architecture;
        this.marcher = marcher;
        points = new PointQueries(architecture);
        features = new FeatureReader(architecture);
        network = new NetworkEvaluator(architecture);
    }

    /** See {@link DistanceMarcher#march}. */
    void trace(NeuralGeometry geometry, ModelRays batch, HitBatch hits, boolean surfaces) {
        marcher.march((DistanceGrid) geometry.grid(), batch.rays, batch.startSides, hits.distance, surfaces);
        int count = 0;
        for (int hit = 0; hit < marcher.hitCount; hit++) {
            int index = marcher.hitRays[hit];
            if (batch.coarse[index]) {
                hits.materialSlot[index] = 0;
                record(hit, marcher.hitNormals.get(hit, normal), batch.rays, hits);
            } else {
                queriedPoints.copy(count, marcher.hitPoints, hit);
                queriedNormals.copy(count, marcher.hitNormals, hit);
                queriedHits[count++] = hit;
            }
            if (count == LANES || (count > 0 && hit == marcher.hitCount - 1)) {
                queryNetwork(geometry, count, batch.rays, hits);
                count = 0;
            }
        }
    }

    private void queryNetwork(NeuralGeometry geometry, int count, RayBatch rays, HitBatch hits) {
        points.fill(queriedPoints, queriedNormals, 0, count);
        features.read(points.queries, geometry.tables());
        float[] outputs = network.evaluate(geometry, points.queries, true).values();
        for (int lane = 0; lane < count; lane++) {
            int row = architecture.normalOutput() * LANES + lane;
            queriedNormals.get(lane, normal).add(outputs[row], outputs[row + LANES], outputs[row + 2 * LANES]);
            Directions.normalize(normal);
            network.readColor(architecture, lane, hits, marcher.hitRays[queriedHits[lane]]);
            record(queriedHits[lane], normal, rays, hits);
        }
    }

    /** Turns the front's unit normal and the material slot to the side that was hit. */
    private void record(int hit, Vector3f frontNormal, RayBatch rays, HitBatch hits) {
        int index = marcher.hitRays[hit];
        int side = marcher.hitSides[hit];
        Directions.normalize(rays.direction.get(index, direction));
        // A back-facing normal is bent, not flipped: a flipped one would send the next ray into the surface.
        float cosine = -frontNormal.mul(side).dot(direction);
        if (cosine < MIN_COSINE) {
            Directions.normalize(frontNormal.fma(cosine - MIN_COSINE, direction));
        }
        hits.normal.set(index, frontNormal);
        hits.materialSlot[index] += side == DistanceMarcher.BACK ? architecture.materials() : 0;
    }
}
