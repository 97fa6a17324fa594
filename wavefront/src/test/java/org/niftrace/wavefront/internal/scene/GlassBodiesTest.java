package org.niftrace.wavefront.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

class GlassBodiesTest {
    /** Some of the faces of a tall box, as -X, +X, -Y, +Y, -Z and +Z. */
    @ParameterizedTest
    @CsvSource({"111111, true", "111011, false", "110011, false", "110000, true", "010000, false"})
    void aBoxAndASlabHaveAnInsideButNotACupATubeOrASheet(String faces, boolean closed) {
        int[][] quads = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
        float[] positions = new float[24];
        for (int value = 0; value < positions.length; value++) {
            positions[value] = (((value / 3) >> (value % 3)) & 1) * (value % 3 == 1 ? 3 : 1);
        }
        int[] corners = IntStream.range(0, 6)
                .filter(face -> faces.charAt(face) == '1')
                .flatMap(face -> IntStream.of(0, 1, 2, 0, 2, 3).map(corner -> quads[face][corner]))
                .toArray();
        SceneObject box = SceneObject.of(
                "box",
                Mesh.builder(positions, corners).build(),
                Material.builder().transmission(1).build());

        GlassBodies bodies = GlassBodies.of(
                new TracedScene(Scene.builder().add(Instance.of(box)).build(), Map.of(), ProgressListener.NONE));

        assertThat(bodies.closed).containsExactly(closed);
    }
}
