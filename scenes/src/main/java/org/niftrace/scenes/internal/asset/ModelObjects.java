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

/** Objects that are only a model. */
public final class ModelObjects {
    private ModelObjects() {}

    /** A model file in the colours that it has learned. */
    public static SceneObject read(Path file) {
        CompositeModel model = ModelFile.read(file);
        int slots = model.materials();
        return SceneObject.ofModel(
                String.valueOf(file.getFileName()),
                Mesh.withoutTriangles(model.bounds(), slots, true),
                Collections.nCopies(slots, Material.DEFAULT),
                file);
    }

    /** What is left of a neural object without its triangles. It looks as the object's predicted hits do. */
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
                        .mapToObj(slot -> plain(shadedMesh.inSlot(slot), means[slot]))
                        .toList(),
                model);
    }

    /** The material that replaces those of a neural instance, with the means of its textures over that mesh. */
    public static Material plain(Instance instance, Material replacement) {
        Vector3f[] means = MeanFactors.of(ShadedMesh.of(instance));
        Vector3f sum = Stream.of(means).reduce(new Vector3f(), (total, mean) -> total.add(mean, new Vector3f()));
        return plain(replacement, sum.div(means.length));
    }

    /** The model has learned the colours and the holes, and none of its hits glows. */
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
