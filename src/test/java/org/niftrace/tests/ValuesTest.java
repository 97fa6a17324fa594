package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.TestMeshes;

class ValuesTest {
    private static final Mesh MESH = TestMeshes.cube();
    private static final SceneObject CUBE = SceneObject.of("cube", MESH, Material.DEFAULT);

    @Test
    void objectsAreEqualIfAllOfTheirPartsAre() {
        SceneObject same = SceneObject.of("cube", MESH, List.of(Material.DEFAULT));

        assertThat(CUBE).isEqualTo(same).hasSameHashCodeAs(same);
        assertThat(List.of(
                        CUBE,
                        SceneObject.of("box", MESH, Material.DEFAULT),
                        SceneObject.of("cube", TestMeshes.quad(), Material.DEFAULT),
                        SceneObject.of("cube", MESH, Pictures.MIRROR),
                        CUBE.withRepresentation(Representation.NEURAL),
                        CUBE.withModel(Path.of("cube.nif"))))
                .doesNotHaveDuplicates();
    }

    @Test
    void aValueThatIsNotValidBetweenItsKeysNamesTheFrame() {
        Camera overhead =
                Camera.animated(Track.linear(0, Pictures.camera(-1, 1, 0, 40), 4, Pictures.camera(1, 1, 0, 40)));
        Pose mirrored = new Pose(new Vector3d(-1), new Vector3d(), new Vector3d());
        Instance flipping = Instance.of(CUBE).withMotion(Track.linear(0, Pose.IDENTITY, 6, mirrored));

        assertThatThrownBy(() -> overhead.at(2))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("at frame 2, the camera");
        assertThatThrownBy(() -> flipping.at(3))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("at frame 3, ");
    }
}
