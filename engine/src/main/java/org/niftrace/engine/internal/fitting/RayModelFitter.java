package org.niftrace.engine.internal.fitting;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.joml.Vector3f;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.LightErrors;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.model.ModelCodec;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.scenes.internal.mesh.MeshParts;

/** Fits a ray model to a candidate. That suits hair, leaves and other dense detail finer than any distance grid. */
public final class RayModelFitter {
    /** Trains a ray model of an object, or finds it in a cache. */
    @FunctionalInterface
    public interface RayModels {
        NeuralModel of(SceneObject object, TrainingSettings settings, ProgressListener listener);
    }

    /** The model may take this fraction of the BVH's memory. */
    private static final double BUDGET = 0.25;

    /** The smallest hash table, and the hash bits dropped for each halving of the preset's voxel resolution. */
    private static final int MIN_HASH_BITS = 13;

    private static final int BITS_PER_HALVING = 2;

    private static final int PROBES = 1024;

    /** A point lies on a sheet if the surface continues around it for this fraction of the bounding diagonal. */
    private static final float SHEET_RADIUS = 1f / 64;

    private static final int SHEET_DIRECTIONS = 4;
    private static final float SHEET_COSINE = 0.7f;

    /** Limits the probes that lie on sheets, which a ray model would make leaky and give soft shadows. */
    private static final double MAX_SHEET_FRACTION = 0.1;

    /** The mean number of further surfaces on a line through a probe. With fewer, single wires cast visible shadows. */
    private static final double MIN_CROSSINGS = 2.5;

    private static final int MAX_CROSSINGS = 8;

    /** An albedo scale above this is rounded to 1: the triangles count as flat-shaded. */
    private static final float FLAT_ALBEDO_SCALE = 0.99f;

    private final TrainingSettings settings;
    private final RayModels models;
    private final Workers workers;

    public RayModelFitter(TrainingSettings settings, RayModels models, Workers workers) {
        this.settings = settings;
        this.models = models;
        this.workers = workers;
    }

    /** Whether the candidate is dense and has no sheets, so that only its average transmittance is visible. */
    public static boolean suits(Candidate candidate) {
        SplittableRandom random = new SplittableRandom(0);
        TriangleTracer tracer = new TriangleTracer();
        SurfacePoint point = new SurfacePoint();
        int onSheets = 0;
        int crossings = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            int triangle = candidate.surface().byArea(random, point);
            onSheets += isOnSheet(candidate, point, tracer) ? 1 : 0;
            Vector3f direction = Directions.uniformSphere(random.nextFloat(), random.nextFloat(), new Vector3f());
            crossings += crossings(candidate, point.position, direction, triangle, tracer);
            crossings += crossings(candidate, point.position, direction.negate(), triangle, tracer);
        }

        return onSheets <= MAX_SHEET_FRACTION * PROBES && crossings >= MIN_CROSSINGS * PROBES;
    }

    /** Trains for this fraction of the settings' steps. */
    public Fit fit(Candidate candidate, double stepFraction, ProgressListener listener) {
        SceneObject whole = candidate.object();
        int[] slots = TriangleSets.slotsOf(whole.mesh(), candidate.triangles());
        SceneObject part = SceneObject.of(
                whole.name(),
                candidate.triangles().length == whole.mesh().triangleCount()
                                && slots.length == whole.mesh().materialCount()
                        ? whole.mesh()
                        : MeshParts.renumbered(whole.mesh(), candidate.triangles(), slots),
                Arrays.stream(slots).mapToObj(whole.materials()::get).toList());
        NeuralModel model = models.of(part, sized(candidate, part, stepFraction), listener);
        LightErrors errors = ModelCheck.errorsOf(candidate, model, workers);
        PartReason reason = ErrorLimits.areMet(errors, model) ? PartReason.POROUS : PartReason.FORCED;
        return new Fit(
                new NeuralPart(model, slots, reason, errors, model.porous() ? albedoScale(candidate) : 1), new int[0]);
    }

    /**
     * On a coarse hair, the shading normal sends part of the BSDF lobe below the triangle, where that light is lost. A
     * predicted hit has no triangle, so its albedo is scaled down to lose as much at each bounce.
     */
    private static float albedoScale(Candidate candidate) {
        SplittableRandom random = new SplittableRandom(0);
        SurfacePoint point = new SurfacePoint();
        Basis basis = new Basis();
        Vector3f viewer = new Vector3f();
        double cosines = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            candidate.surface().byArea(random, point);
            // Shading bends a normal that faces away from the viewer.
            Directions.cosineHemisphere(random.nextFloat(), random.nextFloat(), viewer);
            basis.around(point.faceNormal).toWorld(viewer, viewer);
            Directions.normalize(point.normal.fma(Math.max(0, -point.normal.dot(viewer)), viewer));
            cosines += point.normal.dot(point.faceNormal);
        }
        float kept = (float) (1 + cosines / PROBES) / 2;
        return kept < FLAT_ALBEDO_SCALE ? kept : 1;
    }

    private TrainingSettings sized(Candidate candidate, SceneObject part, double stepFraction) {
        TrainingSettings suited = settings.suitedTo(part);
        TrainingSettings.Builder builder = TrainingSettings.builder(suited.preset())
                .glass(suited.glass())
                .steps((int) Math.ceil(stepFraction * suited.steps()))
                .batch(suited.batch())
                .learningRate(suited.learningRate())
                .seed(suited.seed());
        for (int bits = suited.hashBits(); ; bits--) {
            int voxels = suited.voxels() >> ((suited.hashBits() - bits) / BITS_PER_HALVING);
            TrainingSettings smaller = builder.hashBits(bits).voxels(voxels).build();
            if (bits <= MIN_HASH_BITS
                    || ModelCodec.size(Trainer.architectureFor(smaller, part)) <= BUDGET * candidate.exactBytes()) {
                return smaller;
            }
        }
    }

    private static boolean isOnSheet(Candidate candidate, SurfacePoint point, TriangleTracer tracer) {
        float radius = (float) (SHEET_RADIUS * candidate.bounds().diagonal());
        Basis basis = new Basis().around(point.faceNormal);
        SurfacePoint there = new SurfacePoint();
        Ray ray = new Ray();
        for (int turn = 0; turn < SHEET_DIRECTIONS; turn++) {
            Directions.ring(radius, radius / 2, (float) turn / SHEET_DIRECTIONS, ray.origin);
            basis.toWorld(ray.origin, ray.origin).add(point.position);
            point.faceNormal.negate(ray.direction);
            ray.maxDistance = radius;
            if (!tracer.closestHit(candidate.bvh(), ray)
                    || Math.abs(there.moveTo(candidate.mesh(), tracer.triangle(), 0, 0)
                                    .faceNormal
                                    .dot(point.faceNormal))
                            < SHEET_COSINE) {
                return false;
            }
        }
        return true;
    }

    private static int crossings(
            Candidate candidate, Vector3f start, Vector3f direction, int triangle, TriangleTracer tracer) {
        Ray ray = new Ray().set(start, direction, Float.POSITIVE_INFINITY);
        int count = 0;
        for (int left = triangle; count < MAX_CROSSINGS && tracer.trace(candidate.bvh(), ray, false, left); count++) {
            left = tracer.triangle();
            ray.origin.fma(ray.maxDistance, direction);
            ray.maxDistance = Float.POSITIVE_INFINITY;
        }
        return count;
    }
}
