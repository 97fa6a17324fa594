package org.niftrace.api.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.asset.ModelObjects;
import org.niftrace.scenes.internal.convert.Payload;
import org.niftrace.scenes.internal.convert.SceneFiles;

/** Takes the triangles out of a scene wherever a model stands for them. */
public final class MeshlessScene {
    private record Replaced(SceneObject object, Material material) {}

    private final Map<SceneObject, SceneObject> objects = new HashMap<>();
    private final Map<Replaced, Material> replacements = new HashMap<>();
    private final Map<SceneObject, Payload> models = new HashMap<>();

    private MeshlessScene() {}

    /** The files of the scene that is left, given the model of each of its objects that has one. */
    public static SceneFiles of(Scene scene, int neuralThreshold, Map<SceneObject, Payload> models) {
        MeshlessScene meshless = new MeshlessScene();
        PlannedScene plan = PlannedScene.of(scene, neuralThreshold);
        Map<SceneObject, Payload> modelsOfParts = plan.modelsOfParts(scene, models);
        Scene left = plan.scene().withEachReplaced(part -> {
            Payload model = modelsOfParts.get(part.object());
            return List.of(model == null ? part : meshless.strip(part, model));
        });
        return new SceneFiles(left, meshless.models, null);
    }

    private Instance strip(Instance part, Payload model) {
        SceneObject bare = objects.computeIfAbsent(
                part.object(),
                object -> object.hasSplats() ? object : ModelObjects.withoutTriangles(object, Path.of(model.name())));
        models.put(bare, model);
        Material replacement = part.material();
        return replacement == null
                ? part.withObject(bare)
                : part.withObject(bare)
                        .withMaterial(replacements.computeIfAbsent(
                                new Replaced(bare, replacement), pair -> ModelObjects.plain(part, replacement)));
    }
}
