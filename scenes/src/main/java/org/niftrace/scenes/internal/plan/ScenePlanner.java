package org.niftrace.scenes.internal.plan;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.niftrace.core.internal.scene.Glow;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/**
 * Rewrites a scene so that each object is wholly neural or wholly exact. Emitters stay exact, because rays that find
 * them must agree with the samples drawn on them. So does glass, because a model is not trained from inside.
 */
public final class ScenePlanner {
    private record Dressed(SceneObject object, Material material) {}

    private final Map<SceneObject, List<SceneObject>> partsOfObject = new HashMap<>();
    private final Map<Dressed, SceneObject> dressedObjects = new HashMap<>();

    private ScenePlanner() {}

    /** In the result, no object is {@link Representation#AUTOMATIC}. Planning it again changes nothing. */
    public static Scene plan(Scene scene, int neuralThreshold) {
        ScenePlanner planner = new ScenePlanner();
        return scene.toBuilder().instances(scene.instances().stream().flatMap(instance -> planner.plan(instance, neuralThreshold)).toList()).build();
    }

    /** What a model of this object stands for; empty if all of it has to stay exact. */
    public static Optional<SceneObject> neuralPart(SceneObject object) {
        return split(object).stream().filter(part -> part.representation() == Representation.NEURAL).findFirst();
    }

    private Stream<Instance> plan(Instance instance, int neuralThreshold) {
        SceneObject object = instance.object();
        Material replacement = instance.material();
        if (!wantsModel(object, neuralThreshold) || (replacement != null && (replacement.isEmissive() || isGlass(replacement)))) {
            return Stream.of(new Instance(object.withRepresentation(Representation.EXACT), instance.transform(), replacement));
        }
        if (replacement != null && changesWhatIsLearned(object, replacement)) {
            SceneObject dressed = dressedObjects.computeIfAbsent(new Dressed(object, replacement), ScenePlanner::dress);
            return Stream.of(Instance.of(dressed, instance.transform()));
        }
        return partsOfObject.computeIfAbsent(object, ScenePlanner::split).stream().map(part -> new Instance(part, instance.transform(), replacement));
    }

    private static boolean wantsModel(SceneObject object, int threshold) {
        return switch (object.representation()) {
            case NEURAL -> true;
            case EXACT -> false;
            case AUTOMATIC -> object.mesh().triangleCount() >= threshold;
        };
    }

    private static boolean isGlass(Material material) {
        return material.transmission() > 0 && (material.metallic() < 1 || material.metallicRoughnessTexture() != null);
    }

    /** A plain material can share the object's own model. One with a picture or with other holes needs its own. */
    private static boolean changesWhatIsLearned(SceneObject object, Material replacement) {
        return replacement.baseColorTexture() != null || replacement.alphaMode() != Material.AlphaMode.OPAQUE || Skin.of(object).hasHoles;
    }

    private static SceneObject dress(Dressed pair) {
        Mesh bare = MeshParts.withoutMaterials(pair.object().mesh());
        return SceneObject.of(pair.object().name(), bare, pair.material()).withRepresentation(Representation.NEURAL);
    }

    private static List<SceneObject> split(SceneObject object) {
        Skin skin = Skin.of(object);
        BitSet exact = new BitSet();
        if (skin.materials().stream().anyMatch(material -> material.isEmissive() || isGlass(material))) {
            Glow glow = new Glow();
            IntStream.range(0, skin.mesh.triangleCount()).filter(triangle -> isGlass(skin.materialOf(triangle)) || glow.of(skin, triangle) > 0).forEach(exact::set);
        }
        BitSet neural = (BitSet) exact.clone();
        neural.flip(0, skin.mesh.triangleCount());
        return Stream.concat(
                        MeshParts.select(skin.mesh, neural).stream().map(mesh -> new SceneObject(object.name(), mesh, object.materials(), Representation.NEURAL, object.model())),
                        MeshParts.select(skin.mesh, exact).stream().map(mesh -> new SceneObject(object.name(), mesh, object.materials(), Representation.EXACT, null)))
                .toList();
    }
}
