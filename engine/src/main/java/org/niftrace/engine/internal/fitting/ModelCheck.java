package org.niftrace.engine.internal.fitting;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.SurfaceSampler;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.internal.composite.LightErrors;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.lsnif.internal.model.ModelTracerDispatcher;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.RayModelTracer;
import org.niftrace.lsnif.internal.training.ModelAssessor;

/**
 * Compares a model with its triangles by the lighting error that it would cause. It traces fans of rays (many rays from
 * one point, some grazing) from both sides of the surface and from the space near it, and counts those that escape.
 * Each error is relative to the light that truly reaches the point, so one wrong ray in a hundred is negligible in the
 * open and large in a room. The result depends on neither the camera nor the thread count.
 */
public final class ModelCheck {
    private static final int FANS = 768;
    private static final int RAYS = 128;
    private static final long SEED = 0xC4EC_C4ECL;

    /** Added to a point's unoccluded fraction, to stand for the indirect light that reaches even dark points. */
    private static final double AMBIENT = 0.05;

    /** A point is enclosed if less than this fraction of its rays escape. */
    private static final double ENCLOSED = 0.02;

    /** One in this many rays from the surface is grazing: the sine of its elevation is below {@link #GRAZING_SINE}. */
    private static final int GRAZING_EVERY = 4;

    private static final float GRAZING_SINE = 0.25f;

    /** A fan in free space starts up to this many octaves higher than 2 median triangle sizes above the surface. */
    private static final int HEIGHT_OCTAVES = 6;

    /** The widest gap that counts as a crack, in median triangle sizes. */
    private static final float CRACK = 4;

    /** The ray origin's offset from the surface, in median triangle sizes. */
    private static final float LIFT = 0.01f;

    /** The lighting errors, and the per-ray errors of the fans that are not inside a solid. */
    public record Result(LightErrors errors, ModelAccuracy accuracy) {}

    /** The tallies of one fan's rays. */
    private static final class Fan {
        final FloatArrayList distances = new FloatArrayList();
        final FloatArrayList cosines = new FloatArrayList();
        int trulyEscaped;
        int escaped;
        int wrong;
        int backHits;
        int nearHits;

        /** Nearly all rays hit back faces, so the origin is inside a solid. */
        boolean isInside() {
            return backHits > (1 - 5 * ENCLOSED) * RAYS;
        }

        /** The origin is in a crack or between two layers, where nothing could be lit or seen. */
        boolean isInCrack() {
            return trulyEscaped < ENCLOSED * RAYS && nearHits > RAYS / 2;
        }

        double error() {
            return (double) (escaped - trulyEscaped) / RAYS;
        }

        /** For a porous model, whose hits are stochastic, one standard deviation of noise is subtracted. */
        double relativeError(boolean porous) {
            double rays = Math.max(0, Math.abs(escaped - trulyEscaped) - (porous ? Math.sqrt(wrong) : 0));
            return rays / (trulyEscaped + AMBIENT * RAYS);
        }

        double leak() {
            return trulyEscaped < ENCLOSED * RAYS ? Math.max(error(), 0) : 0;
        }
    }

    private final Candidate candidate;
    private final NeuralGeometry geometry;
    private final boolean porous;
    private final BitSet modelled;
    private final @Nullable TriangleBvh fillers;
    private final ShadedMesh shadedMesh;
    private final ModelTracerDispatcher model = new ModelTracerDispatcher();
    private final TriangleTracer tracer = new TriangleTracer();
    private final ModelRays batch = new ModelRays(RAYS);
    private final HitBatch hits = new HitBatch(RAYS);
    private final SurfacePoint point = new SurfacePoint();
    private final Basis basis = new Basis();
    private final Ray ray = new Ray();
    private final Vector3f scratch = new Vector3f();

    private ModelCheck(
            Candidate candidate,
            NeuralGeometry geometry,
            boolean porous,
            BitSet modelled,
            @Nullable TriangleBvh fillers) {
        this.candidate = candidate;
        this.geometry = geometry;
        this.porous = porous;
        this.modelled = modelled;
        this.fillers = fillers;
        shadedMesh = ShadedMesh.of(candidate.object());
    }

    /** The model is checked together with the triangles that fill its holes. */
    public static Result run(
            Candidate candidate, NeuralGeometry geometry, boolean porous, int[] holeFillers, Workers workers) {
        BitSet modelled = TriangleSets.toBits(candidate.triangles());
        modelled.andNot(TriangleSets.toBits(holeFillers));
        TriangleBvh fillers =
                holeFillers.length == 0 ? null : TriangleBvh.build(candidate.mesh(), holeFillers, workers);
        List<ModelCheck> checks =
                workers.perWorker(() -> new ModelCheck(candidate, geometry, porous, modelled, fillers));
        List<Fan> fans = Stream.generate(Fan::new).limit(FANS).toList();
        workers.forEach(FANS, (number, worker) -> checks.get(worker).measure(number, fans.get(number)));
        return summarize(
                fans.stream().filter(fan -> !fan.isInCrack()).toList(),
                porous,
                candidate.bounds().diagonal());
    }

    /** The lighting errors of a ray model, which has no holes to fill. */
    public static LightErrors errorsOf(Candidate candidate, NeuralModel model, Workers workers) {
        return run(candidate, model.geometry(), model.porous(), new int[0], workers).errors;
    }

    private static Result summarize(List<Fan> fans, boolean porous, double diagonal) {
        List<Fan> outside = fans.stream().filter(fan -> !fan.isInside()).toList();
        LightErrors errors = new LightErrors(
                mean(outside, fan -> fan.relativeError(porous)),
                mean(outside, Fan::leak),
                mean(fans, fan -> fan.isInside() ? Math.max(fan.error(), 0) : 0));
        float cosine = ModelAssessor.quantile(outside, fan -> fan.cosines, 0.5, 1);
        ModelAccuracy accuracy = new ModelAccuracy(
                mean(outside, fan -> (double) fan.wrong / RAYS),
                (float) (ModelAssessor.quantile(outside, fan -> fan.distances, 0.5, 0) / diagonal),
                (float) Math.toDegrees(StrictMath.acos(Scalars.clamp(cosine, -1, 1))),
                mean(outside, fan -> Math.abs(fan.error())));
        return new Result(errors, accuracy);
    }

    private void measure(int number, Fan fan) {
        SplittableRandom random = new SplittableRandom(SEED + number);
        generateRays(number, random);
        model.trace(geometry, batch, hits, true);
        for (int index = 0; index < RAYS; index++) {
            tracer.enableAlphaTest(shadedMesh, random.nextInt());
            boolean trulyHits = tracer.closestHit(candidate.bvh(), batch.rays.get(index, ray));
            boolean hit = hits.isHit(index);
            if (trulyHits) {
                // A hit on a triangle that this model does not replace counts as correct.
                hit |= !modelled.get(tracer.triangle());
                compareHit(index, fan);
            }
            hit = hit || (fillers != null && tracer.closestHit(fillers, batch.rays.get(index, ray)));
            fan.trulyEscaped += trulyHits ? 0 : 1;
            fan.escaped += hit ? 0 : 1;
            fan.wrong += hit == trulyHits ? 0 : 1;
        }
    }

    private void compareHit(int index, Fan fan) {
        point.moveTo(candidate.mesh(), tracer.triangle(), tracer.u(), tracer.v());
        fan.backHits += point.faceNormal.dot(ray.direction) > 0 ? 1 : 0;
        fan.nearHits += ray.maxDistance < CRACK * candidate.triangleSize() ? 1 : 0;
        if (hits.isHit(index) && modelled.get(tracer.triangle())) {
            fan.distances.add(Math.abs(hits.distance[index] - ray.maxDistance));
            fan.cosines.add(point.face(ray.direction).normal.dot(hits.normal.get(index, scratch)));
        }
    }

    /** Generates a fan. Fans alternate: sampled by area or by triangle, front or back, on the surface or above it. */
    private void generateRays(int number, SplittableRandom random) {
        SurfaceSampler surface = candidate.surface();
        int triangle = number % 2 == 0 ? surface.byArea(random, point) : surface.byCount(random, point);
        byte side = number / 2 % 2 == 0 ? DistanceMarcher.FRONT : DistanceMarcher.BACK;
        boolean above = number / 4 % 3 == 0;
        float lift = Math.max(LIFT * candidate.triangleSize(), 4 * Math.ulp(point.position.length()));
        point.position.fma(lift, point.faceNormal.mul(side), ray.origin);
        if (above) {
            ray.direction.set(point.faceNormal);
            ray.maxDistance =
                    (float) (candidate.triangleSize() * StrictMath.pow(2, 2 + HEIGHT_OCTAVES * random.nextDouble()));
            tracer.enableAlphaTest(shadedMesh, random.nextInt());
            tracer.closestHit(candidate.bvh(), ray);
            ray.origin.fma(ray.maxDistance / 2, ray.direction);
        }
        basis.around(point.faceNormal);
        ray.maxDistance = Float.POSITIVE_INFINITY;
        batch.rays.clear();
        for (int index = 0; index < RAYS; index++) {
            if (above) {
                Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
            } else if (index % GRAZING_EVERY == 0) {
                float sine = GRAZING_SINE * Scalars.sqrt(random.nextFloat());
                Directions.ring(Scalars.sqrt(1 - sine * sine), sine, random.nextFloat(), ray.direction);
            } else {
                Directions.cosineHemisphere(random.nextFloat(), random.nextFloat(), ray.direction);
            }
            basis.toWorld(ray.direction, ray.direction);
            batch.add(
                    ray,
                    porous ? random.nextFloat() : RayModelTracer.MEDIAN_THRESHOLD,
                    !above && modelled.get(triangle) ? side : DistanceMarcher.UNKNOWN_SIDE);
        }
    }

    private static float mean(List<Fan> fans, ToDoubleFunction<Fan> value) {
        return (float) fans.stream().mapToDouble(value).average().orElse(0);
    }
}
