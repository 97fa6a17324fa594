package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Backend;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn.Knob;

/** The triangles that a model stands for stay off the device. */
@OnGpu
@Slow
class CudaMemoryTest {
    @TempDir
    static Path cache;

    @Test
    void aWholeMeshThatIsModelledIsReadFromTheHost() {
        Mesh ball = TestMeshes.sphere(150, 0.05f).smoothNormals().build();
        assertKeptOffTheDevice(
                ball,
                Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 4, 35))
                        .add(Instance.of(
                                SceneObject.of("ball", ball, Interiors.CLAY).withRepresentation(Representation.NEURAL)))
                        .build(),
                RendererOptions.builder().training(Pictures.training(4, 9, 60, 512)));
    }

    @Test
    void ofAPlannedMeshOnlyTheExactTrianglesAreCopied() {
        Scene room = Interiors.inRoom(Interiors.room()).build();
        assertKeptOffTheDevice(room.objects().get(0).mesh(), room, RendererOptions.builder());
    }

    /** If the host pins nothing, all goes to the device, which gives the same picture. */
    private static void assertKeptOffTheDevice(Mesh mesh, Scene scene, RendererOptions.Builder options) {

        RenderSettings.Builder settings = Pictures.small(1).bounces(2);
        // This trains, and gets the self-check's memory out of the way.
        Pictures.renderer(scene, options.cache(cache).primary(Primary.JAVA).backend(Backend.CUDA))
                .close();
        long meshBytes = 12L * mesh.triangleCount() + 12L * mesh.vertexCount();
        try (Renderer pinning = Pictures.renderer(scene, options)) {
            long onDevice = Knob.BYTES_IN_USE.get();
            long onHost = Knob.HOST_BYTES_IN_USE.get();
            assertThat(onHost).isGreaterThanOrEqualTo(meshBytes);
            assertThat(onDevice - pinning.accelerationBytes()).isLessThan(meshBytes / 2);

            Knob.HOST_MEMORY.set(onHost);
            try (Renderer copying = Pictures.renderer(scene, options)) {
                assertThat(Knob.BYTES_IN_USE.get() - onDevice).isEqualTo(onDevice + onHost);
                Pictures.assertIdentical(Pictures.render(copying, settings), Pictures.render(pinning, settings));
            }
        }
    }
}
