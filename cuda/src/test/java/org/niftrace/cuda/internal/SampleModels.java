package org.niftrace.cuda.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** An object and some small networks, which between them take every branch of the kernels. */
final class SampleModels {
    /** A bumpy ball in stripes of more materials than one tile of outputs holds. */
    static final SceneObject BALL = striped(TestMeshes.sphere(16, 0.15f).smoothNormals(), 11);

    /** With more materials than a block computes outputs at once. */
    static final SceneObject MOTLEY_BALL = striped(TestMeshes.sphere(16, 0.15f).smoothNormals(), 40);

    private SampleModels() {}

    static List<Named<TrainingSettings>> shapes() {
        return List.of(
                Named.of("default", small(Preset.DEFAULT).build()),
                Named.of("paper", small(Preset.PAPER).steps(200).batch(192).build()),
                Named.of("paper-low", small(Preset.PAPER_LOW).build()),
                Named.of(
                        "deep and narrow",
                        small(Preset.DEFAULT)
                                .points(6)
                                .levels(3)
                                .features(1)
                                .width(16)
                                .hiddenLayers(3)
                                .build()));
    }

    static TrainingSettings.Builder small(Preset preset) {
        return TrainingSettings.builder(preset)
                .voxels(8)
                .hashBits(11)
                .steps(150)
                .batch(512);
    }

    private static SceneObject striped(Mesh.Builder mesh, int stripes) {
        int triangles = mesh.build().triangleCount();
        mesh.materialSlots(IntStream.range(0, triangles)
                .map(triangle -> stripes * triangle / triangles)
                .toArray());
        Material[] colors = IntStream.range(0, stripes)
                .mapToObj(stripe -> Material.matte(new Rgb(0.08f * (stripe % 11), 0.5f, 0.9f - 0.07f * (stripe % 11))))
                .toArray(Material[]::new);
        return SceneObject.of("ball", mesh.build(), colors);
    }
}
