package org.niftrace.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** A small animation with two objects that need models, one of them glass. */
final class ClusterFixture {
    static final TrainingSettings BRIEF = TrainingSettings.builder(Preset.DEFAULT)
            .voxels(8)
            .hashBits(10)
            .steps(40)
            .batch(512)
            .build();

    private ClusterFixture() {}

    static Scene scene() {
        SceneObject ball =
                SceneObject.of("ball", TestMeshes.sphere(12, 0.1f).build(), Material.matte(new Rgb(0.8f, 0.3f, 0.1f)));
        SceneObject gem = SceneObject.of(
                "gem",
                TestMeshes.sphere(6, 0).build(),
                Material.builder().transmission(1).build());
        return Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 3, 7), new Vector3d(), 40))
                .environment(Environment.uniform(Rgb.WHITE))
                .add(Instance.of(
                        SceneObject.of("floor", TestMeshes.quad(), Material.DEFAULT),
                        new Matrix4d().translate(0, -1, 0).scale(9)))
                .add(Instance.of(gem.withRepresentation(Representation.NEURAL), new Matrix4d().translate(-2, 0, 0)))
                .add(Instance.of(ball.withRepresentation(Representation.NEURAL))
                        .withMotion(Track.linear(0, Pose.IDENTITY, 11, Pose.IDENTITY.withTranslation(2, 1, 0))))
                .build();
    }

    /** A neural ball whose emissive triangles stay exact. */
    static Scene lantern() {
        Mesh.Builder ball = TestMeshes.sphere(12, 0.1f);
        int[] slots = new int[ball.build().triangleCount()];
        Arrays.fill(slots, 0, slots.length / 4, 1);
        Material emissive = Material.builder().emission(Rgb.WHITE).build();
        SceneObject lantern =
                SceneObject.of("lantern", ball.materialSlots(slots).build(), Material.DEFAULT, emissive);
        return scene().toBuilder()
                .instances(List.of(scene().instances().get(0)))
                .add(Instance.of(lantern.withRepresentation(Representation.NEURAL)))
                .build();
    }

    static void assertEqualUpToRounding(Image expected, Path file) {
        float[] wanted = expected.toArray();
        float[] found = Image.load(file).toArray();
        assertThat(IntStream.range(0, wanted.length)
                        .mapToDouble(at -> Math.abs(found[at] - wanted[at]))
                        .max()
                        .orElseThrow())
                .as(file.toString())
                .isLessThan(1e-4);
    }
}
