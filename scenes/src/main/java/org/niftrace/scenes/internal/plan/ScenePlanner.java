package org.niftrace.scenes.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/**
 * Rewrites a scene so that each object is wholly neural or wholly exact. Emitters stay exact, because rays that find
 * them must agree with the samples drawn on them. So does glass, because a model is not trained from inside.
 */
public final class ScenePlanner {
    private ScenePlanner() {}

    /** In the result, no object is {@link Representation#AUTOMATIC}. */
    public static Scene plan(Scene scene, int neuralThreshold) {
        Map<SceneObject, List<SceneObject>> partsOfObject = new HashMap<>();
        List<Instance> planned = new ArrayList<>();
        for (Instance instance : scene.instances()) {
            SceneObject object = instance.object();
            Material replacement = instance.material();
            boolean neural = wantsModel(object, neuralThreshold) && (replacement == null || !staysExact(replacement));
            List<SceneObject> parts = neural
                    ? partsOfObject.computeIfAbsent(object, ScenePlanner::split)
                    : List.of(object.withRepresentation(Representation.EXACT));
            parts.forEach(part -> planned.add(new Instance(part, instance.transform(), replacement)));
        }
        return scene.toBuilder().instances(planned).build();
    }

    /** What a model of this object stands for; empty if all of it has to stay exact. */
    public static Optional<SceneObject> neuralPart(SceneObject object) {
        return part(object, Representation.NEURAL);
    }

    private static boolean wantsModel(SceneObject object, int threshold) {
        return switch (object.representation()) {
            case NEURAL -> true;
            case EXACT -> false;
            case AUTOMATIC -> object.mesh().triangleCount() >= threshold;
        };
    }

    private static boolean staysExact(Material material) {
        return material.isEmissive() || (material.transmission() > 0 && material.metallic() < 1);
    }

    private static List<SceneObject> split(SceneObject object) {
        return Stream.concat(neuralPart(object).stream(), part(object, Representation.EXACT).stream())
                .toList();
    }

    private static Optional<SceneObject> part(SceneObject object, Representation kind) {
        boolean exact = kind == Representation.EXACT;
        return MeshParts.select(
                        object.mesh(), slot -> staysExact(object.materials().get(slot)) == exact)
                .map(mesh ->
                        new SceneObject(object.name(), mesh, object.materials(), kind, exact ? null : object.model()));
    }
}
