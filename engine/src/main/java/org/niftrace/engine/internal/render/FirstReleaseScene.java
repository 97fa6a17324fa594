package org.niftrace.engine.internal.render;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Volume;
import org.niftrace.formats.internal.geometry.DuplicateTriangles;
import org.niftrace.scenes.internal.mesh.MeshParts;

/** Undoes what today's importers read and the first release's did not, so that the digests in its checkpoints and parts can be recognized. */
final class FirstReleaseScene {
    private final boolean asImported;
    private final Map<Material, Material> materials = new HashMap<>();
    private final Map<Mesh, Mesh> meshes = new HashMap<>();
    private final Map<SceneObject, SceneObject> objects = new HashMap<>();

    private FirstReleaseScene(boolean asImported) {
        this.asImported = asImported;
    }

    /**
     * The scenes that the first release may have read from the same files. It dropped the back of two faces in one place and ignored glossiness maps,
     * but a scene does not tell whether it has those from an importer, so there may be two.
     */
    static List<Scene> candidates(Scene scene) {
        Scene bare = new FirstReleaseScene(false).of(scene);
        FirstReleaseScene importer = new FirstReleaseScene(true);
        Scene imported = importer.of(scene);
        boolean differs = importer.meshes.entrySet().stream()
                        .anyMatch(pair -> !pair.getKey().equals(pair.getValue()))
                || materialsOf(scene).anyMatch(FirstReleaseScene::hasGlossinessMap);
        return differs ? List.of(bare, imported) : List.of(bare);
    }

    /** Whether the first release read the same. Importers keep faces back to back only for single-sided materials and solid glass. */
    static boolean isSame(Scene scene) {
        return materialsOf(scene)
                .allMatch(material -> material.doubleSided()
                        && looksSame(material)
                        && (!material.isGlass() || material.thinWalled()));
    }

    /** Whether it knew all of the materials' values but their sides, which show only where faces lie back to back. */
    static boolean looksSame(Scene scene) {
        return materialsOf(scene).allMatch(FirstReleaseScene::looksSame);
    }

    private static boolean looksSame(Material material) {
        return !material.unlit()
                && material.specularColor().equals(Rgb.WHITE)
                && material.specularTexture() == null
                && material.specularColorTexture() == null
                && material.clearcoat().equals(Clearcoat.NONE)
                && material.sheen().equals(Sheen.NONE)
                && material.iridescence().equals(Iridescence.NONE)
                && material.anisotropy().equals(Anisotropy.NONE)
                && material.volume().equals(Volume.CLEAR);
    }

    private static Stream<Material> materialsOf(Scene scene) {
        return Stream.concat(
                scene.objects().stream().flatMap(object -> object.materials().stream()),
                scene.allInstances().stream().flatMap(instance -> Stream.ofNullable(instance.material())));
    }

    /** Whether it is what the glTF reader makes of a specularGlossinessTexture. */
    private static boolean hasGlossinessMap(Material material) {
        return material.specularColorTexture() != null
                && material.metallicRoughnessTexture() != null
                && material.metallic() == 0
                && material.roughness() == 1;
    }

    private Scene of(Scene scene) {
        return scene.withEachReplaced(instance -> {
            Material replacement = instance.material();
            return List.of(instance.withObject(objects.computeIfAbsent(instance.object(), this::object))
                    .withMaterial(replacement == null ? null : material(replacement)));
        });
    }

    private SceneObject object(SceneObject object) {
        if (object.hasSplats()) {
            return object;
        }
        List<Material> slots = object.materials().stream().map(this::material).toList();
        Path model = object.model();
        if (!object.hasTriangles()) {
            return SceneObject.ofModel(object.name(), object.mesh(), slots, Objects.requireNonNull(model));
        }
        Mesh mesh = asImported && !object.mesh().isPaged()
                ? meshes.computeIfAbsent(
                        object.mesh(), own -> MeshParts.without(own, DuplicateTriangles.ignoringSides(own)))
                : object.mesh();
        SceneObject earlier = SceneObject.of(object.name(), mesh, slots).withRepresentation(object.representation());
        return model == null ? earlier : earlier.withModel(model);
    }

    /** A material with a name is from a scene file, and the first release refused one with the newer keys. */
    private Material material(Material material) {
        if (!material.name().isEmpty()) {
            return material;
        }
        return materials.computeIfAbsent(material, added -> {
            Material.Builder earlier = material.toBuilder()
                    .unlit(false)
                    .doubleSided(true)
                    .specularColor(Rgb.WHITE)
                    .specularTexture(null)
                    .specularColorTexture(null)
                    .clearcoat(Clearcoat.NONE)
                    .sheen(Sheen.NONE)
                    .iridescence(Iridescence.NONE)
                    .anisotropy(Anisotropy.NONE)
                    .volume(Volume.CLEAR);
            if (asImported && hasGlossinessMap(material)) {
                earlier.roughness(Material.DEFAULT.roughness()).metallicRoughnessTexture(null);
            }
            return earlier.build();
        });
    }
}
