package org.niftrace.lsnif.internal.model;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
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
final class SurfaceTracer {
    /** A normal is bent until the ray's origin is at least this far above its horizon. */
    private static final float LEAST_COSINE = 0.05f;

    private static final int LANES = Queries.LANES;

    private final Architecture architecture;
    private final DistanceMarcher marcher;
    private final PointQueries points;
    private final FeatureReader features;
    private final NetworkEvaluator network;
    private final Vector3f normal = new Vector3f();
    private final Vector3f direction = new Vector3f();

    /** Tracers of one thread may share the marcher. */
    SurfaceTracer(Architecture architecture, DistanceMarcher marcher) {
        this.architecture = architecture;
        this.marcher = marcher;
        points = new PointQueries(architecture);
        features = new FeatureReader(architecture);
        network = new NetworkEvaluator(architecture);
    }

    /** See {@link DistanceMarcher#march}. */
    void trace(NeuralGeometry geometry, RayBatch rays, byte[] startSides, HitBatch hits, boolean surfaces) {
        marcher.march((DistanceGrid) geometry.grid(), rays, startSides, hits.distance, surfaces);
        for (int first = 0; first < marcher.hitCount; first += LANES) {
            int count = Math.min(LANES, marcher.hitCount - first);
            points.fill(marcher.hitPoints, marcher.hitNormals, first, count);
            features.read(points.queries, geometry.tables());
            float[] outputs = network.evaluate(geometry, points.queries, true).values();
            for (int lane = 0; lane < count; lane++) {
                recordSurface(first + lane, lane, outputs, rays, hits);
            }
        }
    }

    private void recordSurface(int hit, int lane, float[] outputs, RayBatch rays, HitBatch hits) {
        int index = marcher.hitRays[hit];
        int side = marcher.hitSides[hit];
        int row = architecture.normalOutput() * LANES + lane;
        marcher.hitNormals.get(hit, normal);
        normal.add(outputs[row], outputs[row + LANES], outputs[row + 2 * LANES]);
        Directions.normalize(rays.direction.get(index, direction));
        Directions.normalize(normal.mul(side));
        // Turned over instead, it would send the next ray into the surface.
        float cosine = -normal.dot(direction);
        if (cosine < LEAST_COSINE) {
            Directions.normalize(normal.fma(cosine - LEAST_COSINE, direction));
        }
        hits.normal.set(index, normal);
        network.readColor(architecture, lane, hits, index);
        hits.materialSlot[index] += side == DistanceMarcher.BACK ? architecture.materials() : 0;
    }
}
