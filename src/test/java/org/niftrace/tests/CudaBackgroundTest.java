package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Environments;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;

/** The back ends share their random numbers, so backgrounds and caught shadows must agree pixel by pixel. */
@OnGpu
@Slow
class CudaBackgroundTest {
    private static final int SIDE = 40;

    static Stream<Arguments> stagings() {
        Ground catcher = new Ground(Ground.Kind.SHADOW, 0);
        Ground matte = new Ground(Ground.Kind.MATTE, 0);
        return Stream.of(
                Arguments.of(Background.TRANSPARENT, matte, Primary.JAVA),
                Arguments.of(Background.TRANSPARENT, catcher, Primary.JAVA),
                Arguments.of(Background.of(new Rgb(0.9f, 0.2f, 0.4f)), catcher, Primary.TRACED),
                Arguments.of(Background.ENVIRONMENT, catcher, Primary.JAVA));
    }

    @ParameterizedTest
    @MethodSource("stagings")
    void colourAndAlphaMatchTheCpu(Background background, Ground ground, Primary primary) {
        assertAlike(scene().background(background).ground(ground).build(), primary, Pictures.small(2));
    }

    @Test
    void soDoTheDenoisersGuidesAndAdaptiveSampling() {
        Scene scene = scene().background(Background.TRANSPARENT)
                .ground(new Ground(Ground.Kind.SHADOW, 0))
                .build();

        assertAlike(
                scene,
                Primary.JAVA,
                Pictures.small(48).bounces(2).noiseThreshold(0.2f).denoiser(Denoiser.BUILTIN));
    }

    /** With each kind of light that the catcher's rays can find, and a pane in front of the horizon. */
    private static Scene.Builder scene() {
        Material pane = Material.builder()
                .baseColor(new Rgb(0.5f, 0.9f, 0.7f))
                .metallic(0)
                .roughness(0)
                .transmission(1)
                .thinWalled(true)
                .build();
        return Scene.builder()
                .camera(Pictures.camera(0, 2, 9, 45))
                .environment(Environments.studio())
                .add(new Light.Directional(new Vector3d(1, -1, 0), Rgb.gray(2), 20))
                .add(new Light.Point(new Vector3d(2, 2, 2), Rgb.gray(10), Double.POSITIVE_INFINITY, 0.8))
                .add(Pictures.cube(
                        Interiors.CLAY, new Matrix4d().translation(0, 1, 0).scale(0.7)))
                .add(Pictures.quad(Pictures.emitter(Rgb.gray(3)), new Matrix4d().translation(-2, 3, 0)))
                .add(Pictures.quad(pane, new Matrix4d().translation(2, 1.5, 3).rotateX(Math.PI / 2)));
    }

    private static void assertAlike(Scene scene, Primary primary, RenderSettings.Builder settings) {
        float[] onCpu = render(scene, Backend.CPU, primary, settings);
        float[] onGpu = render(scene, Backend.CUDA, primary, settings);

        long different = IntStream.range(0, onCpu.length)
                .filter(place -> !(Math.abs(onGpu[place] - onCpu[place]) <= 0.005 * onCpu[place] + 1e-3))
                .count();
        assertThat(different).isLessThan(onCpu.length / 200);
    }

    private static float[] render(Scene scene, Backend backend, Primary primary, RenderSettings.Builder settings) {
        try (Renderer renderer = Pictures.renderer(
                scene, Pictures.options(Geometry.EXACT).backend(backend).primary(primary))) {
            Picture picture = renderer.render(settings.size(SIDE, SIDE).build()).picture();
            assertThat(renderer.backend()).isEqualTo(backend);
            FloatArrayList values = FloatArrayList.wrap(picture.color().toArray());
            IntStream.range(0, SIDE * SIDE).forEach(pixel -> values.add(picture.alpha(pixel % SIDE, pixel / SIDE)));
            return values.toFloatArray();
        }
    }
}
