package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.TestMeshes;

/** Scenes whose pictures follow from mathematics. */
class KnownAnswersTest {
    private static final Environment WHITE_SKY = Environment.uniform(Rgb.WHITE);

    static Stream<Material> losslessMaterials() {
        Material.Builder white = Material.builder().baseColor(Rgb.WHITE);
        return Stream.of(
                Material.matte(Rgb.WHITE),
                Pictures.MIRROR,
                white.roughness(0.4f).build(),
                white.roughness(0).transmission(1).build());
    }

    @ParameterizedTest
    @MethodSource("losslessMaterials")
    void aLosslessObjectVanishesInAFurnace(Material material) {
        Scene.Builder scene =
                Scene.builder().camera(Pictures.camera(1, 2, 3, 25)).environment(WHITE_SKY);
        scene.add(Pictures.place(TestMeshes.sphere(30, 0.25f).build(), material, new Matrix4d().scale(-1, 1, 1)));
        assertThat(Pictures.exactMean(scene, Pictures.small(128).bounces(200))).isCloseTo(1, within(0.006));
    }

    @Test
    void aMappedSkyLightsAFurnaceAsAUniformOneDoes() {
        float[] ones = new float[16 * 8 * 3];
        Arrays.fill(ones, 1);
        Scene.Builder scene = Scene.builder()
                .camera(Pictures.camera(1, 2, 3, 15))
                .environment(Environment.of(Image.of(16, 8, ones), 2));
        scene.add(Pictures.cube(Material.matte(Rgb.gray(0.3f)), new Matrix4d()));
        assertThat(Pictures.exactMean(scene, Pictures.small(64))).isCloseTo(0.6, within(0.002));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 8})
    void anEmissiveRoomSumsOneTermForEachBounce(int bounces) {
        Material wall = Pictures.diffuse(Rgb.gray(0.5f)).emission(Rgb.WHITE).build();
        Scene.Builder scene = Scene.builder()
                .camera(Pictures.camera(0.2, 0.1, 0.5, 90))
                .add(Pictures.cube(wall, new Matrix4d().scale(1, 2, 1.5)));
        assertThat(Pictures.exactMean(scene, Pictures.small(64).bounces(bounces)))
                .isCloseTo(2 - Math.pow(0.5, bounces), withinPercentage(0.3));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1e-4, 0", "1e6, 0", "1, 1e7"})
    void aSquareLampLightsTheFloorByItsFormFactorAtAnySizeAndPlace(double size, double shift) {
        Matrix4d world = new Matrix4d()
                .translate(shift, -shift, shift)
                .rotateXYZ(0.3, 0.5, 0.2)
                .scale(size);
        Material lamp = Pictures.emitter(Rgb.gray(2));
        Scene.Builder scene = Scene.builder()
                .camera(Camera.perspective(
                        world.transformPosition(new Vector3d(3, 0.5, 0)),
                        world.transformPosition(new Vector3d()),
                        0.05))
                .add(Pictures.quad(Material.matte(Rgb.gray(0.5f)), world.scale(500, new Matrix4d())))
                .add(Pictures.quad(lamp, world.translate(0, 1, 0, new Matrix4d())));
        double formFactor = 4 / Math.PI / Math.sqrt(2) * Math.atan(1 / Math.sqrt(2));
        assertThat(Pictures.exactMean(scene, Pictures.small(64).bounces(1)))
                .isCloseTo(formFactor, withinPercentage(0.3));
    }

    @Test
    void aPixelIsABoxFilter() {
        // With a field of view of 90 degrees at distance 1, the lamp covers the left quarter of the only pixel.
        Material lamp = Material.builder().emission(Rgb.WHITE).build();
        Scene.Builder scene = Scene.builder()
                .camera(Pictures.camera(0, 0, 1, 90))
                .add(Pictures.quad(
                        lamp,
                        new Matrix4d()
                                .translate(-2.5, 0, 0)
                                .rotateX(Math.PI / 2)
                                .scale(2)));
        assertThat(Pictures.exactMean(scene, Pictures.small(64).size(1, 1).bounces(0)))
                .isEqualTo(0.25);
    }

    @Test
    void anEmptySceneShowsItsSky() {
        assertThat(Pictures.exact(Scene.builder().environment(WHITE_SKY), Pictures.small(3))
                        .toArray())
                .containsOnly(1);
    }

    @ParameterizedTest
    @CsvSource({"64, 24", "24, 64"})
    void aSceneWithoutACameraIsFramedWhole(int width, int height) {
        Scene.Builder scene = Scene.builder()
                .environment(WHITE_SKY)
                .add(Pictures.place(
                        TestMeshes.sphere(12, 0).build(),
                        Material.matte(Rgb.BLACK),
                        new Matrix4d().translate(40, 7, -3).scale(0.01)));
        Image image = Pictures.exact(scene, Pictures.small(16).size(width, height));
        double coveredPixels = (1 - Pictures.mean(image)) * width * height;
        assertThat(Math.sqrt(4 * coveredPixels / Math.PI) / Math.min(width, height))
                .isBetween(0.8, 0.9);
        assertThat(image.get(width / 2, height / 2, 0)).isZero();
    }
}
