package org.niftrace.engine.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.fitting.ErrorLimits;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.LightErrors;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.lsnif.internal.model.ModelTracerDispatcher;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.RayModelTracer;

/** Warns of each model that is used although it may make the picture wrong. */
public final class CheckWarnings {
    private static final int PROBES = 256;

    /** A point is inside a model that blocks this fraction of the rays aimed at the point from outside. */
    private static final double INSIDE_FRACTION = 0.9;

    private static final float SOLID_WRONG_FRACTION = 0.04f;
    private static final float SOLID_OCCLUSION_ERROR = 0.02f;
    private static final float POROUS_WRONG_FRACTION = 0.2f;
    private static final float POROUS_OCCLUSION_ERROR = 0.06f;

    private CheckWarnings() {}

    /** Takes a planned scene, and the plans of its neural objects. */
    public static List<String> of(Scene scene, Map<SceneObject, CompositeModel> plans) {
        List<String> warnings = new ArrayList<>();
        plans.forEach((object, plan) -> failure(plan)
                .or(() -> viewFromInside(scene, object, plan))
                .ifPresent(problem ->
                        warnings.add("the model of " + Quotes.quote(object.name()) + problem + "; " + remedy(object))));
        return warnings.stream().distinct().toList();
    }

    /** Warns of a model whose errors are about twice the largest that still look right for its kind. */
    public static Optional<String> ofAccuracy(String name, NeuralModel model) {
        ModelAccuracy accuracy = model.accuracy();
        if (accuracy.wrongShare() <= (model.porous() ? POROUS_WRONG_FRACTION : SOLID_WRONG_FRACTION)
                && accuracy.occlusionError() <= (model.porous() ? POROUS_OCCLUSION_ERROR : SOLID_OCCLUSION_ERROR)) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the model of %s measures badly: %.1f %% of rays wrong, %.1f %% occlusion error;"
                        + " train it for more steps, split it, or tag it \"neural\": false",
                Quotes.quote(name),
                100 * accuracy.wrongShare(),
                100 * accuracy.occlusionError()));
    }

    private static Optional<String> failure(CompositeModel plan) {
        return plan.parts().stream()
                .filter(part -> part.reason() == PartReason.FORCED)
                .map(part -> Objects.requireNonNull(part.errors()))
                .max(Comparator.comparingDouble(LightErrors::relative))
                .map(errors -> String.format(
                        Locale.ROOT,
                        " failed its check, so the picture may be wrong: light is off by %.0f %%, and %.1f %% of rays leak",
                        100 * errors.relative(),
                        100 * errors.leak()));
    }

    private static String remedy(SceneObject object) {
        if (object.isOnlyModel()) {
            return "render it from its mesh";
        }
        return object.model() != null
                ? "remove its \"model\" so that it is planned, or use --geometry exact"
                : "remove its \"neural\": true and any option that shapes the network, or use --geometry exact";
    }

    /** A ray model does not learn the inside of a solid. */
    private static Optional<String> viewFromInside(Scene scene, SceneObject object, CompositeModel plan) {
        for (NeuralPart part : plan.parts()) {
            LightErrors errors = part.errors();
            if (errors != null && ErrorLimits.leaksInside(errors, part.model())) {
                boolean inside = scene.instances().stream()
                        .filter(instance -> instance.object().equals(object))
                        .anyMatch(
                                instance -> viewpoints(scene).anyMatch(point -> isWithin(part, instance.at(0), point)));
                if (inside) {
                    return Optional.of(" leaks light from inside, where the camera or a lamp is");
                }
            }
        }
        return Optional.empty();
    }

    private static Stream<Vector3dc> viewpoints(Scene scene) {
        Stream<Vector3dc> lamps = scene.lights().stream()
                .map(light -> light.at(0))
                .flatMap(light -> light instanceof Light.Point point
                        ? Stream.of(point.position())
                        : light instanceof Light.Spot spot
                                ? Stream.of(spot.source().position())
                                : Stream.empty());
        return Stream.concat(scene.camera().map(Camera::position).stream(), lamps);
    }

    /** Seen from outside, the model lies in front of the point from nearly every side. */
    private static boolean isWithin(NeuralPart part, Instance instance, Vector3dc world) {
        Vector3d point = instance.transform().invertAffine(new Matrix4d()).transformPosition(world, new Vector3d());
        if (!part.bounds().meets(Bounds.at(point))) {
            return false;
        }
        SplittableRandom random = new SplittableRandom(0);
        ModelRays batch = new ModelRays(PROBES);
        Ray ray = new Ray();
        ray.maxDistance = (float) part.bounds().diagonal();
        while (!batch.rays.isFull()) {
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
            ray.origin.set(point).fma(-ray.maxDistance, ray.direction);
            batch.add(part.toModel(ray), RayModelTracer.MEDIAN_THRESHOLD, DistanceMarcher.UNKNOWN_SIDE);
        }
        HitBatch hits = new HitBatch(PROBES);
        new ModelTracerDispatcher().trace(part.geometry(), batch, hits, false);
        return IntStream.range(0, PROBES).filter(hits::isHit).count() >= INSIDE_FRACTION * PROBES;
    }
}
