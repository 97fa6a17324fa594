package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.Renderer;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.Slow;

/** Pictures of materials whose answer is known. */
class MaterialsTest {
    private static final Camera CLOSE = Pictures.camera(0, 0, 5, 14);

    @Test
    void roughWhiteMetalVanishesInAFurnace() {
        Material metal = Pictures.MIRROR.toBuilder().roughness(1).build();

        assertThat(Pictures.exactMean(inFurnace(MaterialScenes.ball(40), metal), Pictures.small(16)))
                .isCloseTo(1, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(floats = {0, 1})
    void aNormalMapNeverTurnsAMirrorBlack(float clearcoat) {
        Material mirror = Pictures.MIRROR.toBuilder()
                .normalTexture(MaterialScenes.steepNormals())
                .clearcoat(Clearcoat.of(clearcoat, 0))
                .build();
        Image image = Pictures.exact(inFurnace(MaterialScenes.ball(40), mirror), Pictures.small(32));

        // A coat takes its share again from the light that the mirror sends along it.
        assertThat(Pictures.mean(image)).isBetween(clearcoat == 0 ? 0.99 : 0.7, 1.01);
        if (clearcoat == 0) {
            for (float value : image.toArray()) {
                assertThat(value).isGreaterThan(0.8f);
            }
        }
    }

    @Test
    void anUnlitMaterialShowsItsColourAndLightsNothingByItsEmission() {
        Material unlit = Material.builder()
                .baseColor(Rgb.gray(0.3f))
                .emission(Rgb.gray(9))
                .unlit(true)
                .build();
        Scene.Builder wall = Pictures.underSky(Rgb.gray(5), CLOSE).add(Pictures.cube(unlit, new Matrix4d()));
        Scene.Builder room = Pictures.underSky(Rgb.BLACK, CLOSE)
                .add(Pictures.cube(unlit, new Matrix4d().scale(9)))
                .add(Pictures.cube(Material.matte(Rgb.gray(0.5f)), new Matrix4d()));

        assertThat(Pictures.exactMean(wall, Pictures.small(1))).isCloseTo(0.3, within(1e-5));
        assertThat(Pictures.exactMean(room, Pictures.small(16))).isCloseTo(0.15, within(0.003));
    }

    @Test
    void aClearcoatDimsEmissionAlikeForTheCameraAndForWhatItLights() {
        Material lamp = Pictures.emitter(Rgb.WHITE).toBuilder()
                .clearcoat(Clearcoat.of(1, 0))
                .build();
        Scene.Builder wall = Pictures.underSky(Rgb.BLACK, CLOSE).add(Pictures.cube(lamp, new Matrix4d()));
        Scene.Builder room = Pictures.underSky(Rgb.BLACK, CLOSE)
                .add(Pictures.cube(lamp, new Matrix4d().scale(9)))
                .add(Pictures.cube(Material.matte(Rgb.WHITE), new Matrix4d()));

        assertThat(Pictures.exactMean(wall, Pictures.small(1))).isCloseTo(0.96, within(1e-4));
        assertThat(Pictures.exactMean(room, Pictures.small(32).bounces(1))).isCloseTo(0.96, within(0.005));
    }

    @Test
    void theLightOnACoarseBallFadesAsOnAFineOne() {
        float[] coarse = sideLit(MaterialScenes.ball(5));
        float[] fine = sideLit(MaterialScenes.ball(60));

        for (int index = 0; index < fine.length; index++) {
            assertThat(coarse[index]).isCloseTo(fine[index], within(0.03f + 0.15f * fine[index]));
        }
    }

    @Test
    void aCoarseBallThatTouchesTheWallsLetsNoLightIntoASealedRoom() {
        Material matte = Material.matte(Rgb.gray(0.8f));
        Scene.Builder scene = Pictures.underSky(Rgb.gray(1000), Pictures.camera(0.9, 0.9, 0.9, 100))
                .add(Pictures.cube(matte, new Matrix4d()))
                .add(Pictures.place(
                        MaterialScenes.ball(3),
                        matte,
                        new Matrix4d().rotateXYZ(0.3, 0.5, 0.7).scale(1.3)));

        assertThat(Pictures.exactMean(scene, Pictures.small(32))).isZero();
    }

    @Test
    void noLightEntersACoarseBallThroughItsOwnFacets() {
        Scene.Builder scene = Pictures.underSky(Rgb.BLACK, CLOSE)
                .add(Pictures.place(MaterialScenes.ball(3), Material.matte(Rgb.WHITE), new Matrix4d()))
                .add(Pictures.cube(Pictures.emitter(Rgb.gray(1000)), new Matrix4d().scale(0.3)));

        assertThat(Pictures.exactMean(scene, Pictures.small(32))).isZero();
    }

    @Test
    @Slow
    void aModelsHitsHaveTheMetalOfTheirPlace() {
        // On the left is black metal, and on the right a dielectric that reflects everything.
        Bitmap halves = Bitmap.of(
                16,
                1,
                IntStream.range(0, 16).map(x -> x < 8 ? 0xFFFF0000 : 0xFF000000).toArray());
        Material material = Material.builder()
                .baseColor(Rgb.BLACK)
                .metallic(1)
                .specularColor(Rgb.gray(25))
                .metallicRoughnessTexture(Texture.of(halves))
                .build();
        Scene scene = Pictures.underSky(Rgb.WHITE, CLOSE)
                .add(Instance.of(SceneObject.of("ball", MaterialScenes.ball(50), material)
                        .withRepresentation(Representation.NEURAL)))
                .build();
        try (Renderer neural =
                Pictures.renderer(scene, Pictures.options(Geometry.NEURAL).primary(Primary.TRACED))) {
            Image image = Pictures.render(neural, Pictures.small(16));

            assertThat(neural.neuralObjects()).isEqualTo(1);
            for (int y = 8; y < 24; y++) {
                assertThat(image.get(11, y, 0)).isLessThan(0.1f);
                assertThat(image.get(20, y, 0)).isGreaterThan(0.9f);
            }
        }
    }

    private static Scene.Builder inFurnace(Mesh mesh, Material material) {
        return Pictures.underSky(Rgb.WHITE, CLOSE).add(Pictures.place(mesh, material, new Matrix4d()));
    }

    private static float[] sideLit(Mesh mesh) {
        Scene.Builder scene = Pictures.underSky(Rgb.BLACK, Pictures.camera(0, 0, 5, 10))
                .add(new Light.Directional(new Vector3d(-1, 0, 0), Rgb.gray(3)))
                .add(Pictures.place(mesh, Material.matte(Rgb.gray(0.8f)), new Matrix4d().rotateXYZ(0.2, 0.25, 0.35)));
        return Pictures.exact(scene, Pictures.small(16).bounces(1)).toArray();
    }
}
