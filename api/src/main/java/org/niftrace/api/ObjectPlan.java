package org.niftrace.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.plan.ScenePlanner;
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
    static List<ObjectPlan> of(Scene scene, int neuralThreshold) {
        Map<SceneObject, List<Instance>> placements =
                scene.allInstances().stream().collect(Collectors.groupingBy(Instance::object));
        List<ObjectPlan> plans = new ArrayList<>();
        SceneWriter.assetNames(scene).forEach((object, name) -> {
            List<Instance> instances = Objects.requireNonNull(placements.get(object));
            SceneObject neuralPart =
                    ScenePlanner.plan(Scene.builder().instances(instances).build(), neuralThreshold).objects().stream()
                            .filter(part -> part.representation() == Representation.NEURAL)
                            .findFirst()
                            .orElse(null);
            plans.add(new ObjectPlan(name, object, instances.size(), neuralPart));
        });
        return plans;
    }

    /** Explains an object that has no neural part. */
    ExactReason exactReason(int neuralThreshold) {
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
