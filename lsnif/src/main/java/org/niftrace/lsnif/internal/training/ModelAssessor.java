package org.niftrace.lsnif.internal.training;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.RayModelTracer;

/** Measures a trained ray model's errors on new rays, and decides whether it is traced as porous. */
public final class ModelAssessor {
    private static final int ROUNDS = 256;
    private static final int RAYS = 256;
    private static final int FAN_RAYS = 512;
    private static final long SEED = 0x5EED_A55E55L;

    /** The fraction of predicted hits that lie within a model's surface error. */
    private static final double SURFACE_QUANTILE = 0.85;

    /** Random thresholds blur a solid's edges, so they must cut the occlusion error to this fraction to be chosen. */
    private static final double POROUS_GAIN = 0.85;

    /** The errors of one round. */
    private static final class Errors {
        final FloatArrayList distances = new FloatArrayList();
        final FloatArrayList depths = new FloatArrayList();
        final FloatArrayList cosines = new FloatArrayList();
        int wrong;
        double evenOcclusion;
        double randomOcclusion;
    }

    private final NeuralGeometry geometry;
    private final RaySource sampler;
    private final RayModelTracer tracer;
    private final RayBatch rays = new RayBatch(FAN_RAYS);
    private final HitBatch truth = new HitBatch(FAN_RAYS);
    private final HitBatch hits = new HitBatch(FAN_RAYS);
    private final float[] thresholds = new float[FAN_RAYS];

    private ModelAssessor(NeuralGeometry geometry, RaySource sampler) {
        this.geometry = geometry;
        this.sampler = sampler;
        tracer = new RayModelTracer(geometry.architecture());
    }

    static NeuralModel assess(
            NeuralGeometry geometry, SceneObject object, Supplier<RaySource> sources, Workers workers) {
        List<ModelAssessor> assessors = workers.perWorker(() -> new ModelAssessor(geometry, sources.get()));
        List<Errors> rounds = Stream.generate(Errors::new).limit(ROUNDS).toList();
        workers.forEach(ROUNDS, (round, worker) -> {
            SplittableRandom random = new SplittableRandom(SEED + round);
            assessors.get(worker).measureHits(random, rounds.get(round));
            assessors.get(worker).measureOcclusion(random, round % 2 == 0, rounds.get(round));
        });
        double even = mean(rounds, errors -> errors.evenOcclusion);
        double random = mean(rounds, errors -> errors.randomOcclusion);
        Splats splats = object.splats();
        boolean blended = splats != null
                || ShadedMesh.of(object).materials().stream()
                        .anyMatch(material -> material.alphaMode() == Material.AlphaMode.BLEND);
        boolean porous = blended || random < POROUS_GAIN * even;
        double diagonal = geometry.voxels().space().bounds().diagonal();
        float cosine = quantile(rounds, errors -> errors.cosines, 0.5, 0);
        ModelAccuracy accuracy = new ModelAccuracy(
                (float) (mean(rounds, errors -> errors.wrong) / RAYS),
                (float) (quantile(rounds, errors -> errors.distances, 0.5, 0) / diagonal),
                (float) Math.toDegrees(StrictMath.acos(Scalars.clamp(cosine, -1, 1))),
                (float) (porous ? random : even));
        float surfaceError = quantile(rounds, errors -> errors.depths, SURFACE_QUANTILE, 0);
        return new NeuralModel(
                geometry,
                splats != null ? splats.count() : object.mesh().triangleCount(),
                accuracy,
                surfaceError,
                porous);
    }

    private void measureHits(SplittableRandom random, Errors errors) {
        sampler.sample(random, RAYS, rays, truth);
        Arrays.fill(thresholds, RayModelTracer.MEDIAN_THRESHOLD);
        tracer.trace(geometry, rays, thresholds, hits);
        Vector3f normal = new Vector3f();
        Vector3f other = new Vector3f();
        for (int index = 0; index < RAYS; index++) {
            if (truth.isHit(index) != hits.isHit(index)) {
                errors.wrong++;
            } else if (truth.isHit(index)) {
                float distance = Math.abs(hits.distance[index] - truth.distance[index]);
                truth.normal.get(index, normal);
                errors.distances.add(distance);
                errors.depths.add(distance * Math.abs(normal.dot(rays.direction.get(index, other))));
                errors.cosines.add(normal.dot(hits.normal.get(index, other)));
            }
        }
    }

    private void measureOcclusion(SplittableRandom random, boolean onSurface, Errors errors) {
        sampler.sampleFan(random, onSurface, FAN_RAYS, rays, truth);
        Arrays.fill(thresholds, RayModelTracer.MEDIAN_THRESHOLD);
        errors.evenOcclusion = occlusionError();
        for (int index = 0; index < FAN_RAYS; index++) {
            thresholds[index] = random.nextFloat();
        }
        errors.randomOcclusion = occlusionError();
    }

    private double occlusionError() {
        tracer.trace(geometry, rays, thresholds, hits);
        int surplus = 0;
        for (int index = 0; index < FAN_RAYS; index++) {
            surplus += Boolean.compare(hits.isHit(index), truth.isHit(index));
        }
        return (double) Math.abs(surplus) / FAN_RAYS;
    }

    private static double mean(List<Errors> rounds, ToDoubleFunction<Errors> value) {
        return rounds.stream().mapToDouble(value).sum() / rounds.size();
    }

    /** A quantile, from 0 to below 1, of the values of all rounds together. */
    public static <T> float quantile(
            List<T> rounds, Function<T, FloatArrayList> values, double fraction, float ifEmpty) {
        FloatArrayList all = new FloatArrayList();
        rounds.forEach(round -> all.addAll(values.apply(round)));
        float[] sorted = all.toFloatArray();
        Arrays.sort(sorted);
        return sorted.length == 0 ? ifEmpty : sorted[(int) (fraction * sorted.length)];
    }
}
