package org.niftrace.scenes.internal.asset;

import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.internal.scene.MeanFactors;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;

/** Makes objects that have a model but no triangles. */
public final class MeshlessObjects {
    private MeshlessObjects() {}

    /** Loads a model file as an object, shaded with the albedo that the model predicts. */
    public static SceneObject read(Path file) {
        CompositeModel model = ModelFile.read(file);
        int slots = model.materials();
        return SceneObject.ofModel(
                String.valueOf(file.getFileName()),
                Mesh.withoutTriangles(model.bounds(), slots, true),
                Collections.nCopies(slots, Material.DEFAULT),
                file);
    }

    /** Strips a neural object of its triangles and textures, without changing how its predicted hits are shaded. */
    public static SceneObject withoutTriangles(SceneObject object, Path model) {
        ShadedMesh shadedMesh = ShadedMesh.of(object);
        Mesh mesh = object.mesh();
        boolean learnedColors = mesh.hasColors()
                || shadedMesh.materials().stream().anyMatch(material -> material.baseColorTexture() != null);
        Vector3f[] means = MeanFactors.of(shadedMesh);
        LayerFactors[] layers = MeanFactors.ofLayers(shadedMesh);
        return SceneObject.ofModel(
                object.name(),
                Mesh.withoutTriangles(mesh.bounds(), mesh.materialCount(), learnedColors),
                IntStream.range(0, means.length)
                        .mapToObj(slot -> plain(withLayers(shadedMesh.inSlot(slot), layers[slot]), means[slot]))
                        .toList(),
                model);
    }

    /** An instance's override material, with each texture replaced by its mean over the instance's mesh. */
    public static Material plain(Instance instance, Material replacement) {
        Vector3f[] means = MeanFactors.of(ShadedMesh.of(instance));
        Vector3f sum = Stream.of(means).reduce(new Vector3f(), (total, mean) -> total.add(mean, new Vector3f()));
        LayerFactors[] layers = MeanFactors.ofLayers(ShadedMesh.of(instance));
        for (int slot = 1; slot < layers.length; slot++) {
            layers[0].lerp(layers[slot], 1f / (slot + 1));
        }
        return plain(withLayers(replacement, layers[0]), sum.div(means.length));
    }

    /** Replaces the textures of the specular values and the layers by their means. */
    private static Material withLayers(Material material, LayerFactors means) {
        if (!LayerFactors.isTextured(material) && material.clearcoat().normalTexture() == null) {
            return material;
        }
        Clearcoat coat = material.clearcoat();
        Sheen sheen = material.sheen();
        Iridescence film = material.iridescence();
        Anisotropy anisotropy = material.anisotropy();
        float thickness = Scalars.lerp(film.thicknessMinimum(), film.thicknessMaximum(), means.filmThickness);
        return material.toBuilder()
                .specular(scaled(material.specular(), means.specular))
                .specularColor(tinted(material.specularColor(), means.specularColor))
                .specularTexture(null)
                .specularColorTexture(null)
                .clearcoat(Clearcoat.of(
                        scaled(coat.factor(), means.clearcoat), scaled(coat.roughness(), means.clearcoatRoughness)))
                .sheen(Sheen.of(
                        tinted(sheen.color(), means.sheenColor), scaled(sheen.roughness(), means.sheenRoughness)))
                .iridescence(
                        Iridescence.of(scaled(film.factor(), means.iridescence), film.ior(), Math.max(0, thickness)))
                .anisotropy(
                        new Anisotropy(scaled(anisotropy.strength(), means.anisotropy), anisotropy.rotation(), null))
                .build();
    }

    /** A mean may have been rounded to just outside 0 to 1. */
    private static float scaled(float value, float mean) {
        return value * Scalars.clamp(mean, 0, 1);
    }

    private static Rgb tinted(Rgb color, Vector3f mean) {
        return new Rgb(scaled(color.red(), mean.x), scaled(color.green(), mean.y), scaled(color.blue(), mean.z));
    }

    /**
     * Drops the textures: the model predicts albedo and alpha, and never represents emissive triangles. The factors are
     * the mean texture values for transmission, roughness and metallic.
     */
    private static Material plain(Material material, Vector3f factors) {
        return material.toBuilder()
                .transmission(material.transmission() * factors.x)
                .roughness(material.roughness() * factors.y)
                .metallic(material.metallic() * factors.z)
                .emission(Rgb.BLACK)
                .alphaMode(Material.AlphaMode.OPAQUE)
                .baseColorTexture(null)
                .metallicRoughnessTexture(null)
                .normalTexture(null)
                .emissionTexture(null)
                .transmissionTexture(null)
                .build();
    }
}
