package org.niftrace.scenes.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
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
    void emittersAndGlassAreSplitOff() {
        Mesh.Builder ball = TestMeshes.sphere(3, 0).smoothNormals();
        ball.materialSlots(IntStream.range(0, 24)
                .map(triangle -> triangle < 18 ? 0 : triangle % 2 + 1)
                .toArray());
        assertThat(kinds(0, Instance.of(SceneObject.of("lamp", ball.build(), Material.DEFAULT, LAMP, GLASS))))
                .containsExactly("NEURAL 18", "EXACT 6");
    }

    @Test
    void anInstanceThatGlowsStaysExactWhileItsTwinsDoNot() {
        assertThat(kinds(0, Instance.of(cube).withMaterial(LAMP), Instance.of(cube)))
                .containsExactly("EXACT 12", "NEURAL 12");
    }

    private static List<String> kinds(int threshold, Instance... instances) {
        return ScenePlanner.plan(Scene.builder().instances(List.of(instances)).build(), threshold).instances().stream()
                .map(instance -> instance.object().representation() + " "
                        + instance.object().mesh().triangleCount())
                .toList();
    }
}
