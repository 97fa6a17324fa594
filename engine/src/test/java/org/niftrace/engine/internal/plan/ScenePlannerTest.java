package org.niftrace.engine.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.TestMeshes;

class ScenePlannerTest {
    private static final Material LAMP = Material.builder().emission(Rgb.WHITE).build();
    private static final Material GLASS = Material.builder().transmission(1).build();

    private final SceneObject cube = SceneObject.of("cube", TestMeshes.cube(), Material.DEFAULT);

    @Test
    void theThresholdDecidesUnlessATagDoes() {
        assertThat(kinds(12, Instance.of(cube))).containsExactly("NEURAL 12");
        assertThat(kinds(13, Instance.of(cube))).containsExactly("EXACT 12");
        assertThat(kinds(13, Instance.of(cube.withRepresentation(Representation.NEURAL))))
                .containsExactly("NEURAL 12");
        assertThat(kinds(0, Instance.of(cube.withRepresentation(Representation.EXACT))))
                .containsExactly("EXACT 12");
    }

    @Test
    void emittersAndThinGlassAreSplitOff() {
        Mesh.Builder ball = TestMeshes.sphere(3, 0).smoothNormals();
        ball.materialSlots(IntStream.range(0, 24)
                .map(triangle -> triangle < 18 ? 0 : triangle % 2 + 1)
                .toArray());
        assertThat(kinds(
                        0,
                        Instance.of(SceneObject.of(
                                "lamp",
                                ball.build(),
                                Material.DEFAULT,
                                LAMP,
                                GLASS.toBuilder().thinWalled(true).build()))))
                .containsExactly("NEURAL 18", "EXACT 6");
        assertThat(kinds(0, Instance.of(SceneObject.of("lamp", ball.build(), Material.DEFAULT, LAMP, GLASS))))
                .containsExactly("NEURAL 21", "EXACT 3");
    }

    @Test
    void allSolidGlassThatReplacesAnObjectsMaterialsSharesOneModel() {
        Instance plain = Instance.of(cube);
        List<Instance> instances = List.of(
                plain,
                plain.withMaterial(GLASS),
                plain.withMaterial(GLASS.toBuilder().ior(2).build()));
        assertThat(planned(0, instances).objects())
                .extracting(object -> object.materials().get(0).isGlass())
                .containsExactly(false, true);
    }

    @Test
    void anEmissiveInstanceStaysExactWhileOthersOfItsObjectDoNot() {
        assertThat(kinds(0, Instance.of(cube).withMaterial(LAMP), Instance.of(cube)))
                .containsExactly("EXACT 12", "NEURAL 12");
    }

    @Test
    void onlyTheTrianglesUnderAnEmissionTexturesBrightPartAreEmissive() {
        int[] texels = new int[64 * 64];
        texels[20 * 64 + 9] = 0x000100;
        float[] positions = new float[3 * 30];
        float[] coordinates = new float[2 * 30];
        for (int vertex = 0; vertex < 30; vertex++) {
            int strip = vertex / 3;
            coordinates[2 * vertex] = positions[3 * vertex] = (strip + (vertex % 3 == 1 ? 1 : 0)) / 10f;
            coordinates[2 * vertex + 1] = positions[3 * vertex + 1] = vertex % 3 == 2 ? 1 : 0;
        }
        Mesh strips = Mesh.builder(positions, IntStream.range(0, 30).toArray())
                .textureCoordinates(0, coordinates)
                .build();
        Material speck = Material.builder()
                .emission(Rgb.WHITE)
                .emissionTexture(Texture.of(Bitmap.of(64, 64, texels)))
                .build();
        Scene planned = planned(0, List.of(Instance.of(SceneObject.of("strips", strips, speck))));
        assertThat(kinds(0, planned.instances().toArray(Instance[]::new))).containsExactly("NEURAL 9", "EXACT 1");
    }

    @Test
    void aReplacementWithHolesGetsItsOwnObjectAndAPlainOneDoesNot() {
        Material splatLayer = Material.builder()
                .alphaMode(Material.AlphaMode.BLEND)
                .alpha(0.5f)
                .build();
        Instance plain = Instance.of(cube);
        List<Instance> instances = List.of(
                plain,
                plain.withMaterial(Material.matte(Rgb.BLACK)),
                plain.withMaterial(splatLayer),
                plain.withMaterial(splatLayer));
        assertThat(planned(0, instances).objects())
                .extracting(SceneObject::materials)
                .containsExactly(List.of(Material.DEFAULT), List.of(splatLayer));
    }

    private static List<String> kinds(int threshold, Instance... instances) {
        return planned(threshold, List.of(instances)).instances().stream()
                .map(instance -> instance.object().representation() + " "
                        + instance.object().mesh().triangleCount())
                .toList();
    }

    private static Scene planned(int threshold, List<Instance> instances) {
        return ScenePlanner.plan(Scene.builder().instances(instances).build(), threshold)
                .scene();
    }
}
