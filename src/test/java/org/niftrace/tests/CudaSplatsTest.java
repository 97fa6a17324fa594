package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Aov;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;

@OnGpu
@Slow
class CudaSplatsTest {
    private static final Scene SCENE =
            SplatScenes.onGlossyFloor(SplatScenes.SPHERE).build();

    @Test
    void thePictureAndItsLayersAreTheCpus(@TempDir Path cache) {
        RenderSettings.Builder settings = Pictures.small(3).size(24, 20).aovs(Set.of(Aov.values()));
        RendererOptions.Builder options =
                SplatScenes.options(Geometry.NEURAL).cache(cache).primary(Primary.JAVA);
        Rendering expected = Pictures.rendering(SCENE, options.backend(Backend.CPU), settings);

        Rendering found = Pictures.rendering(SCENE, options.backend(Backend.CUDA), settings);

        assertThat(Pictures.flip(expected.image(), found.image())).isLessThan(0.005);
        for (Aov aov : Aov.values()) {
            assertThat(found.layer(aov).toArray())
                    .as(aov.label())
                    .containsExactly(expected.layer(aov).toArray(), within(1e-3f));
        }
    }

    @Test
    void exactSplatsAreLeftToTheCpu() {
        RecordingListener listener = new RecordingListener();

        try (Renderer renderer =
                Pictures.renderer(SCENE, Pictures.options(Geometry.EXACT).backend(Backend.CUDA), listener)) {
            assertThat(renderer.backend()).isEqualTo(Backend.CPU);
        }
        assertThat(listener.warnings).containsExactly("using the CPU, because only the CPU traces exact splats");
    }

    @Test
    void splatsAloneNeedNoModel() {
        Scene alone = Pictures.sceneOf(SplatScenes.SPHERE);

        assertThat(Pictures.pixels(alone, Pictures.options(Geometry.NEURAL).backend(Backend.CUDA), Pictures.small(1)))
                .containsExactly(
                        Pictures.pixels(
                                alone, Pictures.options(Geometry.NEURAL).backend(Backend.CPU), Pictures.small(1)),
                        within(1e-5f));
    }
}
