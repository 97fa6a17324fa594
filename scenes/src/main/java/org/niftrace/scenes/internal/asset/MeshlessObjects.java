package org.niftrace.scenes.internal.asset;

import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.scene.MeanFactors;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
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
        return SceneObject.ofModel(
                object.name(),
                Mesh.withoutTriangles(mesh.bounds(), mesh.materialCount(), learnedColors),
                IntStream.range(0, means.length)
                        .mapToObj(slot -> plain(
                                new LayerMeans(mesh, own -> own == slot).withoutTextures(shadedMesh.inSlot(slot)),
                                means[slot]))
                        .toList(),
                model);
    }

    /** An instance's override material, with each texture replaced by its mean over the instance's mesh. */
    public static Material plain(Instance instance, Material replacement) {
        Vector3f[] means = MeanFactors.of(ShadedMesh.of(instance));
        Vector3f sum = Stream.of(means).reduce(new Vector3f(), (total, mean) -> total.add(mean, new Vector3f()));
        return plain(
                new LayerMeans(instance.object().mesh(), slot -> true).withoutTextures(replacement),
                sum.div(means.length));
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
