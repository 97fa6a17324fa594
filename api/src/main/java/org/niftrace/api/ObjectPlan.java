package org.niftrace.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.scenes.internal.scenefile.SceneWriter;

/**
 * What the planner decides for one of a scene's objects.
 *
 * @param name its key in the converted scene
 * @param neuralPart what its model stands for; null if no instance uses a model
 */
record ObjectPlan(
        String name,
        SceneObject object,
        int instances,
        @Nullable SceneObject neuralPart) {
    static List<ObjectPlan> of(Scene scene, PlannedScene planned) {
        Map<SceneObject, Long> placements =
                scene.allInstances().stream().collect(Collectors.groupingBy(Instance::object, Collectors.counting()));
        Map<SceneObject, SceneObject> neuralParts = planned.neuralParts(scene);
        List<ObjectPlan> plans = new ArrayList<>();
        SceneWriter.assetNames(scene)
                .forEach((object, name) -> plans.add(new ObjectPlan(
                        name, object, placements.getOrDefault(object, 0L).intValue(), neuralParts.get(object))));
        return plans;
    }

    /** Explains an object that has no model. */
    ExactReason exactReason(int neuralThreshold) {
        if (neuralPart != null) {
            return ExactReason.NO_MODEL_FITS;
        }
        Mesh mesh = object.mesh();
        if (object.representation() == Representation.EXACT) {
            return ExactReason.TAGGED;
        }
        if (object.representation() == Representation.AUTOMATIC && mesh.triangleCount() < neuralThreshold) {
            return ExactReason.UNDER_THRESHOLD;
        }
        if (ScenePlanner.neuralPart(object).isPresent()) {
            return ExactReason.REPLACED;
        }
        boolean glows = IntStream.range(0, mesh.triangleCount())
                .anyMatch(triangle ->
                        object.materials().get(mesh.materialSlot(triangle)).isEmissive());
        return glows ? ExactReason.GLOWS : ExactReason.GLASS;
    }
}
