package org.niftrace.engine.internal.fitting;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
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
import org.niftrace.lsnif.internal.model.ModelTracer;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.PartTracer;

/**
 * Compares a model with its triangles by what its errors would do to light. It sends fans of rays from both sides of the
 * surface and from the space near it, a part of them grazing, and counts those that get out. An error is weighed against
 * the light that truly reaches the fan's point, so one wrong ray in a hundred is nothing in the open and much in a room.
 * No camera takes part, and the result does not depend on the threads.
 */
public final class ModelCheck {
    private static final int FANS = 768;
    private static final int RAYS = 128;
    private static final long SEED = 0xC4EC_C4ECL;

    /** A point that sees less of the outside than this is about as bright, from the light that bounces around it. */
    private static final double AMBIENT = 0.05;

    /** A point is enclosed if it sees less of the outside than this. */
    private static final double ENCLOSED = 0.02;

    /** Every so many rays from the surface leave under this sine of their elevation, as a low sun's do. */
    private static final int GRAZING_EVERY = 4;

    private static final float GRAZING_SINE = 0.25f;

    /** A fan in free space is from 2 to 2 to this power triangles above the surface. */
    private static final int HEIGHT_OCTAVES = 6;

    /** The width of a crack, in median triangles. */
    private static final float CRACK = 4;

    /** How far a ray starts above the surface, in median triangles. */
    private static final float LIFT = 0.01f;

    /** The light errors, and the errors of single rays from the front. */
    public record Result(LightErrors errors, ModelAccuracy accuracy) {}

    /** What became of one fan's rays. */
    private static final class Fan {
        final FloatArrayList distances = new FloatArrayList();
        final FloatArrayList cosines = new FloatArrayList();
        int trulyOut;
        int out;
        int wrong;
        int backHits;
        int nearHits;

        /** All around it is the back of the surface. */
        boolean isInside() {
            return backHits > (1 - 5 * ENCLOSED) * RAYS;
        }

        /** It is in a crack or between two layers, where nothing could be lit or seen. */
        boolean isInCrack() {
            return trulyOut < ENCLOSED * RAYS && nearHits > RAYS / 2;
        }

        double error() {
            return (double) (out - trulyOut) / RAYS;
        }

        /** Without the part that chance explains, if each ray draws its own threshold. */
        double relativeError(boolean porous) {
            double rays = Math.max(0, Math.abs(out - trulyOut) - (porous ? Math.sqrt(wrong) : 0));
            return rays / (trulyOut + AMBIENT * RAYS);
        }

        double leak() {
            return trulyOut < ENCLOSED * RAYS ? Math.max(error(), 0) : 0;
        }
    }

    private final Candidate candidate;
    private final NeuralGeometry geometry;
    private final boolean porous;
    private final BitSet modelled;
    private final @Nullable TriangleBvh fillers;
    private final ShadedMesh shadedMesh;
    private final PartTracer model = new PartTracer();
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
        return sumUp(
                fans.stream().filter(fan -> !fan.isInCrack()).toList(),
                porous,
                candidate.bounds().diagonal());
    }

    private static Result sumUp(List<Fan> fans, boolean porous, double diagonal) {
        List<Fan> outside = fans.stream().filter(fan -> !fan.isInside()).toList();
        LightErrors errors = new LightErrors(
                mean(outside, fan -> fan.relativeError(porous)),
                mean(outside, Fan::leak),
                mean(fans, fan -> fan.isInside() ? Math.max(fan.error(), 0) : 0));
        ModelAccuracy accuracy = new ModelAccuracy(
                mean(outside, fan -> (double) fan.wrong / RAYS),
                (float) (median(outside, fan -> fan.distances, 0) / diagonal),
                (float) Math.toDegrees(StrictMath.acos(Scalars.clamp(median(outside, fan -> fan.cosines, 1), -1, 1))),
                mean(outside, fan -> Math.abs(fan.error())));
        return new Result(errors, accuracy);
    }

    private void measure(int number, Fan fan) {
        SplittableRandom random = new SplittableRandom(SEED + number);
        aim(number, random);
        model.trace(geometry, batch, hits, true);
        for (int index = 0; index < RAYS; index++) {
            tracer.seeThrough(shadedMesh, random.nextInt());
            boolean trulyHits = tracer.closestHit(candidate.bvh(), batch.rays.get(index, ray));
            boolean hit = hits.isHit(index);
            if (trulyHits) {
                // What continues the surface is not this model's to get right.
                hit |= !modelled.get(tracer.triangle());
                compareHit(index, fan);
            }
            hit = hit || (fillers != null && tracer.closestHit(fillers, batch.rays.get(index, ray)));
            fan.trulyOut += trulyHits ? 0 : 1;
            fan.out += hit ? 0 : 1;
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

    /** Fans take turns: by area and by triangle, on the front and on the back, and on the surface and above it. */
    private void aim(int number, SplittableRandom random) {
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
            tracer.seeThrough(shadedMesh, random.nextInt());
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
                    porous ? random.nextFloat() : ModelTracer.EVEN_ODDS,
                    !above && modelled.get(triangle) ? side : DistanceMarcher.UNKNOWN_SIDE);
        }
    }

    private static float mean(List<Fan> fans, ToDoubleFunction<Fan> value) {
        return (float) fans.stream().mapToDouble(value).average().orElse(0);
    }

    private static float median(List<Fan> fans, Function<Fan, FloatArrayList> values, float ifNone) {
        FloatArrayList all = new FloatArrayList();
        fans.forEach(fan -> all.addAll(values.apply(fan)));
        float[] sorted = all.toFloatArray();
        Arrays.sort(sorted);
        return sorted.length == 0 ? ifNone : sorted[sorted.length / 2];
    }
}
