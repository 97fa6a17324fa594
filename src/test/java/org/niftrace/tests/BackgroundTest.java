package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Environments;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Rendering;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.formats.internal.image.ExrContent;

/** Backgrounds and the shadow catcher, against values that are worked out by hand. */
class BackgroundTest {
    private static final Camera ABOVE =
            Camera.orthographic(new Vector3d(0, 9, 0), new Vector3d(), new Vector3d(0, 0, -1), 8);
    private static final Ground CATCHER = new Ground(Ground.Kind.SHADOW, 0);

    @TempDir
    Path folder;

    @Test
    void anEdgeHasTheObjectsColourAndItsCoverageAsAlpha() {
        // The square covers half of the pixels in column 12.
        Scene scene = Pictures.underSky(new Rgb(0, 9, 0), ABOVE)
                .add(Pictures.quad(Pictures.emitter(new Rgb(0.5f, 0, 0)), new Matrix4d().scale(0.875)))
                .background(Background.TRANSPARENT)
                .build();
        Rendering rendering = render(scene, Pictures.small(64));
        rendering.save(folder.resolve("a.png"));
        rendering.save(folder.resolve("a.exr"));

        Bitmap png = Bitmap.load(folder.resolve("a.png"));
        assertThat(png.get(0, 0)).isZero();
        assertThat(png.get(16, 16)).isEqualTo(0xFF0000BC);
        assertThat(png.get(12, 16)).isEqualTo(0x800000BC);
        assertThat(rendering.toBufferedImage().getRGB(12, 16)).isEqualTo(0x80BC0000);
        Map<String, float[]> exr =
                ExrContent.read(folder.resolve("a.exr")).orElseThrow().channels();
        assertThat(exr.get("A")[16 * 32 + 12]).isEqualTo(0.5f);
        assertThat(exr.get("R")[16 * 32 + 12]).isEqualTo(0.25f);
    }

    @Test
    void aColourIsSeenButLightsNothing() {
        Image image = render(
                        Pictures.underSky(Rgb.WHITE, ABOVE)
                                .add(Pictures.quad(Material.matte(Rgb.gray(0.5f)), new Matrix4d()))
                                .background(Background.of(new Rgb(7, 0, 0.25f)))
                                .build(),
                        Pictures.small(16))
                .image();

        assertThat(new float[] {image.get(0, 0, 0), image.get(0, 0, 1), image.get(0, 0, 2)})
                .containsExactly(7, 0, 0.25f);
        assertThat(image.get(16, 16, 0)).isCloseTo(0.5f, within(1e-4f));
    }

    @ParameterizedTest
    @EnumSource(
            value = Primary.class,
            names = {"JAVA", "TRACED"})
    void aShadowsAlphaIsTheShareOfTheLightThatIsBlocked(Primary primary) {
        // One sun gives three times the other's irradiance, and each throws the shadow 2 units to a side.
        Scene scene = blackSquareOverCatcher()
                .add(new Light.Directional(new Vector3d(1, -1, 0), Rgb.gray(3)))
                .add(new Light.Directional(new Vector3d(-1, -1, 0), Rgb.gray(1)))
                .build();

        Picture picture = Pictures.rendering(
                        scene, Pictures.options(Geometry.EXACT).primary(primary), Pictures.small(256))
                .picture();

        assertThat(picture.alpha(24, 16)).isCloseTo(0.75f, within(0.02f));
        assertThat(picture.alpha(8, 16)).isCloseTo(0.25f, within(0.02f));
        assertThat(picture.alpha(16, 2)).isCloseTo(0, within(1e-5f));
        assertThat(Pictures.mean(picture.color())).isZero();
    }

    @Test
    void underAUniformSkyItIsTheFormFactor() {
        Camera low = Camera.perspective(new Vector3d(0, 1, 9), new Vector3d(), 0.2);
        Scene scene = blackSquareOverCatcher()
                .camera(low)
                .environment(Environment.uniform(Rgb.WHITE))
                .build();

        // From a point to a parallel square of side 2 at the distance 2.
        double root = Math.sqrt(1.25);
        double formFactor = 4 / Math.PI * 0.5 / root * Math.atan(0.5 / root);
        assertThat((double)
                        render(scene, Pictures.small(4096).size(1, 1)).picture().alpha(0, 0))
                .isCloseTo(formFactor, within(0.005));
    }

    @Test
    void aLargeSoftboxCastsAFullShadowAndNoneBeside() {
        Scene scene = blackSquareOverCatcher()
                .camera(Camera.orthographic(new Vector3d(0, 1, 0), new Vector3d(), new Vector3d(0, 0, -1), 16))
                .add(Pictures.quad(
                        Pictures.emitter(Rgb.gray(5)),
                        new Matrix4d().translation(0, 4, 0).scale(1.5)))
                .build();

        Picture picture = render(scene, Pictures.small(64)).picture();

        assertThat(picture.alpha(16, 16)).isCloseTo(1, within(1e-5f));
        assertThat(picture.alpha(1, 16)).isCloseTo(0, within(1e-5f));
    }

    @Test
    void theEnvironmentShowsThroughTheCatcher() {
        Scene scene = blackSquareOverCatcher()
                .background(Background.ENVIRONMENT)
                .environment(Environment.uniform(Rgb.gray(0.01f)))
                .add(new Light.Directional(new Vector3d(1, -1, 0), Rgb.gray(100)))
                .build();

        Image image = render(scene, Pictures.small(16)).image();

        assertThat(image.get(2, 2, 0)).isCloseTo(0.01f, within(1e-4f));
        assertThat(image.get(24, 16, 0)).isLessThan(1e-4f);
    }

    @Test
    void partsCheckpointsAndAdaptiveSamplingKeepTheShadow() {
        Scene scene = blackSquareOverCatcher()
                .environment(Environment.uniform(Rgb.WHITE))
                .build();
        Picture whole = render(scene, Pictures.small(8)).picture();
        render(scene, Pictures.small(8).sampleRange(0, 2)).save(folder.resolve("a.exr"));
        render(scene, Pictures.small(8).sampleRange(3, 7)).save(folder.resolve("b.exr"));
        render(scene, Pictures.small(8).checkpoint(folder.resolve("checkpoint")));

        Picture merged = Rendering.merge(
                        List.of(folder.resolve("a.exr"), folder.resolve("b.exr")), ProgressListener.NONE)
                .picture();
        Picture resumed = render(scene, Pictures.small(8).checkpoint(folder.resolve("checkpoint")))
                .picture();

        assertThat(alphas(merged)).containsExactly(alphas(whole), within(1e-5));
        assertThat(alphas(resumed)).containsExactly(alphas(whole));
        assertThat(render(scene, Pictures.small(256).noiseThreshold(0.02f)).meanSamples())
                .isGreaterThan(100);
    }

    @ParameterizedTest
    @EnumSource(names = {"NONE", "SHADOW"})
    void pixelsThatStopEarlyShowAsMuchOfTheBackground(Ground.Kind ground) {
        for (Background background :
                List.of(Background.ENVIRONMENT, Background.TRANSPARENT, Background.of(Rgb.WHITE))) {
            Scene scene = blackSquareOverCatcher()
                    .environment(Environment.uniform(Rgb.WHITE))
                    .ground(new Ground(ground, 0))
                    .background(background)
                    .build();
            Picture even = render(scene, Pictures.small(128)).picture();
            Rendering adaptive = render(scene, Pictures.small(128).noiseThreshold(0.2f));

            assertThat(adaptive.meanSamples()).isLessThan(100);
            assertThat(alphas(adaptive.picture())).containsExactly(alphas(even), within(0.15));
            assertThat(Pictures.mean(adaptive.image())).isCloseTo(Pictures.mean(even.color()), within(0.01));
        }
    }

    @Test
    void denoisingSmoothsTheShadow() {
        Scene scene = blackSquareOverCatcher()
                .environment(Environment.uniform(Rgb.WHITE))
                .build();
        double[] truth = alphas(render(scene, Pictures.small(1024)).picture());
        ToDoubleFunction<RenderSettings.Builder> error = settings -> {
            double[] found = alphas(render(scene, settings).picture());
            return IntStream.range(0, truth.length)
                    .mapToDouble(pixel -> Math.abs(found[pixel] - truth[pixel]))
                    .sum();
        };

        assertThat(error.applyAsDouble(Pictures.small(8).denoiser(Denoiser.BUILTIN)))
                .isLessThan(error.applyAsDouble(Pictures.small(8)) / 2);
    }

    @Test
    void denoisingKeepsTheEdgeOfAWellSampledShadow() {
        Scene scene = blackSquareOverCatcher()
                .add(new Light.Directional(new Vector3d(1, -1, 0.3), Rgb.WHITE))
                .build();
        double[] sharp = alphas(render(scene, Pictures.small(256)).picture());

        assertThat(alphas(render(scene, Pictures.small(256).denoiser(Denoiser.BUILTIN))
                        .picture()))
                .containsExactly(sharp, within(0.05));
    }

    @Test
    void aMatteGroundIsGrayFromAboveAndGoneFromBelow() {
        Scene.Builder scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 3, 30, 10))
                .add(Pictures.cube(Interiors.CLAY, new Matrix4d().translation(20, 1, 0)))
                .ground(new Ground(Ground.Kind.MATTE, 0));

        assertThat(Pictures.exact(scene, Pictures.small(16)).get(16, 16, 0)).isCloseTo(0.5f, within(0.02f));
        assertThat(Pictures.exact(scene.camera(Pictures.camera(0, -3, 30, 10)), Pictures.small(1))
                        .get(16, 16, 0))
                .isEqualTo(1);
    }

    @Test
    void noCameraSeesTheStudiosLampsButAMirrorDoes() {
        Scene.Builder scene = Scene.builder()
                .environment(Environments.studio())
                .camera(Camera.equirectangular(new Vector3d(), new Vector3d(1, 0, 0), new Vector3d(0, 1, 0)));
        float[] seen = Pictures.exact(scene, Pictures.small(1)).toArray();
        float[] mirrored = Pictures.exact(
                        scene.add(Pictures.quad(
                                Pictures.MIRROR,
                                new Matrix4d().translation(0, -1, 0).scale(9))),
                        Pictures.small(1))
                .toArray();

        assertThat(Collections.max(FloatArrayList.wrap(seen))).isLessThan(0.3f);
        assertThat(Collections.max(FloatArrayList.wrap(mirrored))).isGreaterThan(5);
    }

    private static Scene.Builder blackSquareOverCatcher() {
        return Scene.builder()
                .camera(ABOVE)
                .add(Pictures.quad(Material.matte(Rgb.BLACK), new Matrix4d().translation(0, 2, 0)))
                .ground(CATCHER)
                .background(Background.TRANSPARENT);
    }

    private static double[] alphas(Picture picture) {
        return IntStream.range(0, 32 * 32)
                .mapToDouble(pixel -> picture.alpha(pixel % 32, pixel / 32))
                .toArray();
    }

    private static Rendering render(Scene scene, RenderSettings.Builder settings) {
        return Pictures.rendering(scene, Pictures.options(Geometry.EXACT), settings);
    }
}
