package org.niftrace.api;

import java.util.List;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.plan.PlanSummary;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.SceneModels;
import org.niftrace.engine.internal.plan.ScenePlanner;

/**
 * Which of a scene's triangles are replaced by models, and why the others stay exact. Each distinct triangle counts
 * once, however often it is instanced. Immutable.
 */
public final class ScenePlan {
    private final List<ScenePart> parts;

    ScenePlan(List<PlanSummary.Row> rows) {
        parts = rows.stream()
                .map(row -> new ScenePart(row.object(), row.triangles(), row.reason(), row.bytes()))
                .toList();
    }

    /**
     * Plans a scene as a renderer with these options would. Models that the cache lacks are trained and cached.
     *
     * @throws BadInputException if an object names a model that cannot be read or was trained on something else
     */
    public static ScenePlan of(Scene scene, RendererOptions options, ProgressListener listener) {
        PlannedScene planned = ScenePlanner.plan(scene, options.neuralThreshold());
        RendererConfig config =
                options.toBuilder().trainingTime(TrainingTime.NOW).build().config;
        try (Hardware hardware = Hardware.open(config, listener);
                SceneModels models = new SceneModels(config, hardware)) {
            return new ScenePlan(PlanSummary.of(planned, models.of(planned, true, listener)));
        }
    }

    /** Object by object, in the order of their first instances. */
    public List<ScenePart> parts() {
        return parts;
    }

    /** The fraction of the triangles that is neural, from 0 to 1. */
    public double neuralTriangleShare() {
        long all = parts.stream().mapToLong(ScenePart::triangles).sum();
        long neural = parts.stream()
                .filter(part -> part.reason().isNeural())
                .mapToLong(ScenePart::triangles)
                .sum();
        return (double) neural / Math.max(all, 1);
    }

    /**
     * An estimate of the memory that models and shared copies save against a BVH over every triangle. Splats are not
     * counted. Negative if forced models are larger than their BVHs.
     */
    public long savedBytes() {
        return parts.stream()
                .filter(part -> part.triangles() > 0)
                .mapToLong(part -> part.triangles() * TriangleBvh.BYTES_PER_TRIANGLE - part.bytes())
                .sum();
    }
}
