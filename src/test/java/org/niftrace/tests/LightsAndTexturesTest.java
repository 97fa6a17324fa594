package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Texture;

/** Punctual lights, alpha and textures against their formulas. The camera sees a speck of floor at the origin. */
class LightsAndTexturesTest {
    private static final Vector3d DOWN = new Vector3d(0, -1, 0);

    /** Lambertian with albedo 1, so that its radiance is the irradiance over π. */
    private static final Material WHITE = Material.matte(Rgb.WHITE);

    @Test
    void aPointLightFallsWithTheSquareOfTheDistanceAndFadesAtItsRange() {
        Vector3d position = new Vector3d(3, 4, 0);
        assertIrradiance(floor(WHITE).add(Light.Point.of(position, Rgb.gray(50))), 50 * 0.8 / 25);
        assertIrradiance(floor(WHITE).add(new Light.Point(position, Rgb.gray(50), 10)), 50 * 0.8 / 25 * (1 - 1.0 / 16));
    }

    @ParameterizedTest
    @CsvSource({"10, 1", "30, 0.3316", "45, 0"})
    void aSpotFadesBetweenItsAngles(double degreesOff, double share) {
        Vector3d axis = DOWN.rotateZ(Math.toRadians(degreesOff), new Vector3d());
        assertIrradiance(
                floor(WHITE).add(new Light.Spot(Light.Point.of(new Vector3d(0, 2, 0), Rgb.gray(4)), axis, 20, 40)),
                share);
    }

    @Test
    void manyLightsAndTheSkyAddUp() {
        Scene.Builder scene = floor(WHITE).environment(Environment.of(Image.of(1, 1, new float[] {1, 1, 1}), 0.25f));
        double expected = Math.PI / 4;
        for (int light = 1; light <= 21; light++) {
            scene.add(new Light.Directional(new Vector3d(light, -4, 0), Rgb.gray(light / 30f)));
            expected += light / 30.0 * 4 / Math.hypot(light, 4);
        }
        assertIrradiance(scene, expected);
    }

    @ParameterizedTest
    @CsvSource({"OPAQUE, 0.3, 0", "MASK, 0.49, 1", "MASK, 0.5, 0", "BLEND, 0.3, 0.49"})
    void twoAlphaSheetsTransmitTheSameForCameraAndShadowRays(Material.AlphaMode mode, float alpha, double passed) {
        Material sheet =
                Pictures.diffuse(Rgb.BLACK).alphaMode(mode).alpha(alpha).build();
        List<Instance> sheets = List.of(
                Pictures.quad(sheet, new Matrix4d().translate(0, 3, 0)),
                Pictures.quad(sheet, new Matrix4d().translate(0, 4, 0)));
        Scene.Builder shaded = floor(WHITE).add(new Light.Directional(DOWN, Rgb.WHITE));
        sheets.forEach(shaded::add);
        assertIrradiance(shaded, passed);
        Scene.Builder lookingUp = Scene.builder()
                .instances(sheets)
                .environment(Environment.uniform(Rgb.WHITE))
                .camera(Camera.orthographic(new Vector3d(), new Vector3d(0, 1, 0), new Vector3d(0, 0, 1), 1.5));
        assertThat(Pictures.exactMean(lookingUp, Pictures.small(64))).isCloseTo(passed, within(0.006));
    }

    @Test
    void sunlightPassesASmoothPaneWithAboutItsEnergy() {
        Material pane = Material.builder()
                .baseColor(Rgb.WHITE)
                .transmission(1)
                .thinWalled(true)
                .roughness(0)
                .specular(0)
                .build();
        Scene.Builder scene = floor(WHITE)
                .add(new Light.Directional(DOWN, Rgb.WHITE))
                .add(Pictures.quad(pane, new Matrix4d().translate(0, 1, 0).scale(100)));
        assertThat(Math.PI * Pictures.exactMean(scene, Pictures.small(64).bounces(2)))
                .isBetween(0.93, 1.0);
    }

    @Test
    void colourTexturesAreSrgb() {
        Material gray =
                Pictures.diffuse(Rgb.WHITE).baseColorTexture(plain(0xFF808080)).build();
        assertIrradiance(floor(gray).add(new Light.Directional(DOWN, Rgb.WHITE)), 0.21586);
    }

    /** The floor's u runs along +X and its v along +Z, so the bitmap's top is -Z. The texel is (0.6, 0, 0.8) or so. */
    @ParameterizedTest
    @CsvSource({"0xFFE680CC, 1, 0.6, 0", "0xFFE680CC, -1, -0.6, 0", "0xFFE6CC80, 1, 0, -0.6", "0xFFE6CC80, -1, 0, -0.6"
    })
    void aNormalTextureIsLinearAndTiltsToTheBitmapsRightAndTop(String texel, double mirror, double x, double z) {
        Material tilted = Pictures.diffuse(Rgb.WHITE)
                .normalTexture(plain(Long.decode(texel).intValue()))
                .build();
        Vector3d towardsLight = new Vector3d(0.5, 1, 0.3).normalize();
        Scene.Builder scene =
                floor(tilted).instances(List.of(Pictures.quad(tilted, new Matrix4d().scale(mirror, 1, 1))));
        assertIrradiance(
                scene.add(new Light.Directional(towardsLight.negate(new Vector3d()), Rgb.WHITE)),
                towardsLight.dot(x, 0.8, z));
    }

    @Test
    void aLampWithAnEmissionTextureEmitsOnlyFromItsLitTexels() {
        Texture halfLit = new Texture(
                Bitmap.of(2, 1, new int[] {-1, 0xFF000000}),
                Texture.Wrap.CLAMP,
                Texture.Wrap.CLAMP,
                false,
                0,
                Texture.Transform.IDENTITY);
        Material lamp = Pictures.diffuse(Rgb.BLACK)
                .emission(Rgb.WHITE)
                .emissionTexture(halfLit)
                .build();
        assertIrradiance(
                floor(WHITE).add(Pictures.quad(lamp, new Matrix4d().translate(0, 1, 0))),
                Math.sqrt(2) * Math.atan(1 / Math.sqrt(2)));
    }

    @Test
    void aCameraIsChosenByNameBeforeIndex() {
        Camera first = Pictures.camera(0, 0, 1, 40).withName("1");
        Camera second = Pictures.camera(0, 0, 2, 40).withName("wide");
        Scene scene = Scene.builder()
                .cameras(List.of(first, second, second.withName("")))
                .build();
        assertThat(scene.withCamera("1").camera()).contains(first);
        assertThat(scene.withCamera("wide").camera()).contains(second);
        assertThat(scene.withCamera("2").camera()).contains(scene.cameras().get(2));
        assertThatThrownBy(() -> scene.withCamera("3"))
                .hasMessage("there is no camera '3'; the scene has 0 (1), 1 (wide), 2");
    }

    private static Texture plain(int texel) {
        return Texture.of(Bitmap.of(1, 1, new int[] {texel}));
    }

    private static Scene.Builder floor(Material material) {
        return Scene.builder().camera(Pictures.camera(0, 0.8, 0.1, 0.05)).add(Pictures.quad(material, new Matrix4d()));
    }

    private static void assertIrradiance(Scene.Builder scene, double expected) {
        assertThat(Math.PI * Pictures.exactMean(scene, Pictures.small(64).bounces(1)))
                .isCloseTo(expected, within(0.006 * Math.max(1, expected)));
    }
}
