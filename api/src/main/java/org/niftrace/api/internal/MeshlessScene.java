package org.niftrace.api.internal;

import java.nio.file.Path;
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
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.SceneModels;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.scenes.internal.asset.ModelObjects;
import org.niftrace.scenes.internal.convert.Payload;
import org.niftrace.scenes.internal.convert.SceneFiles;
import org.niftrace.scenes.internal.mesh.MeshParts;

/** Takes the triangles out of a scene wherever a model stands for them. */
public final class MeshlessScene {
    private record Replaced(SceneObject object, Material material) {}

    private final Map<SceneObject, SceneObject> objects = new HashMap<>();
    private final Map<Replaced, Material> replacements = new HashMap<>();
    private final Map<SceneObject, Payload> bareModels = new HashMap<>();
    private final Map<SceneObject, Payload> models = new HashMap<>();

    private final Map<SceneObject, Optional<SceneObject>> exactParts = new HashMap<>();
    private final SceneModels trained;

    private MeshlessScene(SceneModels trained) {
        this.trained = trained;
    }

    /** The files of the scene that is left, given the model of each of its neural objects. */
    public static SceneFiles of(PlannedScene plan, Map<SceneObject, Payload> models, SceneModels trained) {
        MeshlessScene meshless = new MeshlessScene(trained);
        Scene left = plan.scene().withEachReplaced(part -> {
            Payload model = models.get(part.object());
            return model == null ? List.of(part) : meshless.split(part, model);
        });
        return new SceneFiles(left, meshless.models, null);
    }

    /** The triangles that a plan keeps exact become an object of their own, with all that they need to be shaded. */
    private List<Instance> split(Instance part, Payload model) {
        SceneObject object = part.object();
        CompositeModel plan = trained.planWithExactTriangles(object).orElse(null);
        if (plan == null) {
            return List.of(strip(part, model));
        }
        if (plan.parts().isEmpty()) {
            return List.of(part.withObject(object.withRepresentation(Representation.EXACT)));
        }
        Optional<SceneObject> exact = exactParts.computeIfAbsent(
                object,
                key -> MeshParts.select(
                                object.mesh(), SceneModels.exactOf(object, plan).all())
                        .map(mesh -> SceneObject.of(object.name(), mesh, object.materials())
                                .withRepresentation(Representation.EXACT)));
        Payload bare = bareModels.computeIfAbsent(
                object, key -> Payload.model(stream -> stream.write(ModelFile.encode(plan.withoutExact()))));
        return Stream.concat(Stream.of(strip(part, bare)), exact.map(part::withObject).stream())
                .toList();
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
