package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Machine;
import org.niftrace.api.Primary;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.TestMeshes;

/** A huge plane is how people make an endless floor. Near the camera, it must look as a small one does. */
class HugeFloorTest {
    private static final Mesh BALL = TestMeshes.sphere(8, 0.1f).build();

    Backend backend() {
        return Backend.CPU;
    }

    @ParameterizedTest
    @CsvSource({
        "3e4, JAVA, 0, false",
        "1e5, TRACED, 0, false",
        "1e7, JAVA, 0, false",
        "1e7, TRACED, 0.4, false",
        "1e7, JAVA, 0.4, true",
        "1e6, TRACED, 0, true"
    })
    void aHugeFloorLooksAsASmallOne(double size, Primary primary, double tilt, boolean inOneMesh) {
        assertThat(Pictures.flip(picture(64, primary, tilt, inOneMesh), picture(size, primary, tilt, inOneMesh)))
                .isLessThan(0.004);
    }

    @Test
    void openGlLeavesAHugeFloorToTheJavaRasterizerAndSaysSo() {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");
        RecordingListener listener = new RecordingListener();
        RendererOptions options = Pictures.options(Geometry.EXACT)
                .backend(backend())
                .primary(Primary.GL)
                .build();

        try (Renderer renderer = Renderer.create(scene(1e7, 0, false), options, listener)) {
            assertThat(renderer.primary()).isEqualTo(Primary.JAVA);
        }
        assertThat(listener.warnings).singleElement().asString().contains("too large for OpenGL");
    }

    private Image picture(double size, Primary primary, double tilt, boolean inOneMesh) {
        return Pictures.render(
                scene(size, tilt, inOneMesh),
                Pictures.options(Geometry.EXACT).backend(backend()).primary(primary),
                Pictures.small(8).bounces(2));
    }

    /** The floor's checks are one unit wide at any size. */
    private static Scene scene(double size, double tilt, boolean inOneMesh) {
        float half = (float) size;
        Mesh quad = Mesh.builder(
                        new float[] {-half, 0, -half, -half, 0, half, half, 0, half, half, 0, -half},
                        new int[] {0, 1, 2, 0, 2, 3})
                .textureCoordinates(0, new float[] {0, 0, 0, half, half, half, half, 0})
                .build();
        Bitmap checks = Bitmap.of(2, 2, new int[] {-1, 0xFF404040, 0xFF404040, -1});
        Material checked =
                Material.builder().baseColorTexture(Texture.of(checks)).build();
        List<Instance> parts = List.of(
                Pictures.place(quad, checked, new Matrix4d()),
                Pictures.place(
                        BALL,
                        Material.DEFAULT,
                        new Matrix4d().translate(0, 0.55, 0).scale(0.5)));
        Matrix4d turn = new Matrix4d().rotateXYZ(tilt, 2 * tilt, tilt / 2);
        return Scene.builder()
                .instances((inOneMesh ? List.of(Instance.of(Scenes.group("both", parts))) : parts)
                        .stream()
                                .map(part -> Instance.of(part.object(), turn.mul(part.transform(), new Matrix4d())))
                                .toList())
                .camera(Pictures.camera(0.5, 2.5, 3, 40).transformed(turn))
                .environment(Environment.uniform(Rgb.gray(0.2f)))
                .add(new Light.Directional(turn.transformDirection(new Vector3d(2, -1, 0.5)), Rgb.gray(4)))
                .build();
    }
}
