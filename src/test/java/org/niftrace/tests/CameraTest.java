package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Set;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Aov;
import org.niftrace.api.Geometry;
import org.niftrace.api.Machine;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.tests.quality.QualityScene;

class CameraTest {
    private static final Vector3d UP = new Vector3d(0, 1, 0);

    @Test
    void anEquirectangularPictureOfTheSkyIsItsMap() {
        float[] map = new float[16 * 8 * 3];
        for (int index = 0; index < map.length; index++) {
            int pixel = index / 3;
            map[index] = index % 3 == 0 ? Math.floorDiv(pixel, 16) / 8f : Math.abs(pixel % 16 - 4) % 12 / 16f;
        }
        Scene.Builder scene = Scene.builder()
                .environment(Environment.of(Image.of(16, 8, map), 1))
                .camera(Camera.equirectangular(new Vector3d(), new Vector3d(1, 0, 0), UP));
        assertThat(Pictures.exact(scene, Pictures.small(1).size(16, 8)).toArray())
                .containsExactly(map, within(1e-3f));
    }

    @Test
    void aFisheyesAngleGrowsEvenlyAndItsCornersAreBlack() {
        // The ball's rim is 30 degrees from the axis, which is a quarter of the image circle's radius.
        Scene.Builder scene = Pictures.underSky(
                        new Rgb(1, 0, 0), Camera.fisheye(new Vector3d(0, 0, 2), new Vector3d(), UP, 240))
                .add(Pictures.place(
                        TestMeshes.sphere(60, 0).build(), Pictures.emitter(new Rgb(0, 1, 0)), new Matrix4d()));
        float[] pixels = Pictures.exact(scene, Pictures.small(16).size(96, 64)).toArray();
        assertThat(sum(pixels, 1)).isCloseTo(Math.PI * 8 * 8, withinPercentage(1));
        assertThat(sum(pixels, 0) + sum(pixels, 1)).isCloseTo(Math.PI * 32 * 32, withinPercentage(0.2));
    }

    @ParameterizedTest
    @CsvSource({"4, JAVA, 0", "2, JAVA, 8", "2, TRACED, 8", "8, JAVA, 4"})
    void aLensSpreadsAPointOverItsCircleOfConfusion(double focus, Primary primary, double radiusInPixels) {
        Scene scene = Scene.builder()
                .camera(Pictures.camera(0, 0, 4, 90).withLens(1, focus))
                .add(Pictures.quad(
                        Pictures.emitter(Rgb.WHITE),
                        new Matrix4d().rotateX(Math.PI / 2).scale(0.125)))
                .build();
        float[] pixels = Pictures.pixels(
                scene,
                Pictures.options(Geometry.EXACT).primary(primary),
                Pictures.small(256).size(64, 64).bounces(0));
        double moment = IntStream.range(0, 64 * 64)
                .mapToDouble(pixel -> pixels[3 * pixel]
                        * (Math.pow(pixel % 64 - 31.5, 2) + Math.pow(Math.floorDiv(pixel, 64) - 31.5, 2)))
                .sum();
        assertThat(sum(pixels, 0)).isCloseTo(4, withinPercentage(1));
        // The square itself, two pixels wide, adds a half.
        assertThat(Math.sqrt(2 * Math.max(0, moment / sum(pixels, 0) - 0.5))).isCloseTo(radiusInPixels, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({
        "THIN_LENS, JAVA",
        "EQUIRECTANGULAR, JAVA",
        "FISHEYE, JAVA",
        "SUN_AND_ORTHOGRAPHIC_CAMERA, JAVA",
        "ALPHA_MASK, JAVA",
        "THIN_LENS, GL",
        "EQUIRECTANGULAR, GL"
    })
    void aRasterizerSeesWhatRaysSee(QualityScene scene, Primary primary) {
        Requirements.require(primary != Primary.GL || Machine.openGl().usable(), "OpenGL is not usable");
        RenderSettings.Builder settings =
                Pictures.small(16).size(96, 48).bounces(0).aovs(Set.of(Aov.ALBEDO));
        Image traced = Pictures.rendering(
                        scene.build(), Pictures.options(Geometry.EXACT).primary(Primary.TRACED), settings)
                .layer(Aov.ALBEDO);
        Image drawn = Pictures.rendering(
                        scene.build(), Pictures.options(Geometry.EXACT).primary(primary), settings)
                .layer(Aov.ALBEDO);
        // A panorama's samples are moved by up to an eighth of a pixel.
        assertThat(ImageComparison.of(traced, drawn).psnr())
                .isGreaterThan(scene == QualityScene.EQUIRECTANGULAR ? 38 : 40);
    }

    private static double sum(float[] pixels, int channel) {
        return IntStream.range(0, pixels.length / 3)
                .mapToDouble(pixel -> pixels[3 * pixel + channel])
                .sum();
    }
}
