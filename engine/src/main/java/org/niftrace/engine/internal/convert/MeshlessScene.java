package org.niftrace.engine.internal.convert;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.scenes.internal.asset.MeshlessObjects;
import org.niftrace.scenes.internal.mesh.MeshParts;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;
import org.niftrace.scenes.internal.scenefile.SideFiles;

/** Removes from a scene all triangles that a neural model replaces. */
public final class MeshlessScene {
    private record Replaced(SceneObject object, Material material) {}

    private final Map<SceneObject, SceneObject> objects = new HashMap<>();
    private final Map<Replaced, Material> replacements = new HashMap<>();
    private final Map<SceneObject, ConvertedFile> bareModels = new HashMap<>();
    private final Map<SceneObject, ConvertedFile> models = new HashMap<>();

    private final Map<SceneObject, Optional<SceneObject>> exactParts = new HashMap<>();
    private final ModelProvider trained;

    private MeshlessScene(ModelProvider trained) {
        this.trained = trained;
    }

    /** The files of the resulting scene, given the model file of each neural object. */
    public static SideFiles of(PlannedScene plan, Map<SceneObject, ConvertedFile> models, ModelProvider trained) {
        MeshlessScene meshless = new MeshlessScene(trained);
        Scene left = plan.scene().withEachReplaced(part -> {
            ConvertedFile model = models.get(part.object());
            return model == null ? List.of(part) : meshless.split(part, model);
        });
        return new SideFiles(left, meshless.models, null);
    }

    /** Moves the triangles that the plan keeps exact into a separate object, with their shading attributes. */
    private List<Instance> split(Instance part, ConvertedFile model) {
        SceneObject object = part.object();
        if (InstanceRig.of(part).filter(InstanceRig::deforms).isPresent()) {
            throw new BadInputException(
                    object.name() + " bends, and its model follows its triangles, so they cannot be left out");
        }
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
                                object.mesh(),
                                ModelProvider.exactOf(object, plan).all())
                        .map(mesh -> ScenePlanner.exactPart(object, mesh)));
        ConvertedFile bare = bareModels.computeIfAbsent(
                object, key -> ConvertedFile.model(stream -> stream.write(ModelFile.encode(plan.withoutExact()))));
        return Stream.concat(Stream.of(strip(part, bare)), exact.map(part::withObject).stream())
                .toList();
    }

    private Instance strip(Instance part, ConvertedFile model) {
        SceneObject bare = objects.computeIfAbsent(
                part.object(),
                object ->
                        object.hasSplats() ? object : MeshlessObjects.withoutTriangles(object, Path.of(model.name())));
        models.put(bare, model);
        Material replacement = part.material();
        return replacement == null
                ? part.withObject(bare)
                : part.withObject(bare)
                        .withMaterial(replacements.computeIfAbsent(
                                new Replaced(bare, replacement), pair -> MeshlessObjects.plain(part, replacement)));
    }
}
