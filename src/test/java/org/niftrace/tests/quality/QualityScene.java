package org.niftrace.tests.quality;

import java.util.Locale;
import java.util.function.Supplier;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.TestMeshes;

/** Small scenes that between them use each material, light and neural feature. A ball stands before a mirror. */
public enum QualityScene {
    MATTE(0.015, () -> stage(ball(Material.matte(new Rgb(0.8f, 0.3f, 0.2f))))),
    PLASTIC(
            0.015,
            () -> ballOnStage(
                    Material.builder().baseColor(new Rgb(0.1f, 0.3f, 0.7f)).roughness(0.35f))),
    METAL(
            0.037,
            () -> ballOnStage(Material.builder()
                    .baseColor(new Rgb(1, 0.75f, 0.3f))
                    .metallic(1)
                    .roughness(0.35f))),
    SOLID_GLASS(0.067, () -> stage(ball(Material.DEFAULT).withMaterial(glass().build()))),
    THIN_GLASS(
            0.023,
            () -> stage(ball(
                    Material.DEFAULT,
                    glass().thinWalled(true)
                            .transmissionTexture(Patterns.checker(4, -1, 0))
                            .build()))),
    TWO_MATERIALS(
            0.021,
            () -> stage(ball(
                    Material.matte(new Rgb(0.1f, 0.7f, 0.1f)),
                    Material.builder().metallic(1).build()))),
    COLOR_TEXTURE(
            0.025,
            () -> ballOnStage(Material.builder()
                    .baseColor(Rgb.WHITE)
                    .baseColorTexture(redAndBlue().withTransform(Texture.Transform.of(0.1f, 0.2f, 0.4f, 1, 0.7f))))),
    REPLACED_BY_TEXTURE(
            0.018,
            () -> stage(ball(Material.DEFAULT)
                    .withMaterial(
                            Material.builder().baseColorTexture(redAndBlue()).build()))),
    DATA_TEXTURES(
            0.041,
            () -> ballOnStage(Material.builder()
                    .metallic(1)
                    .roughness(1)
                    .metallicRoughnessTexture(Patterns.checker(4, 0xFFFF7000, 0xFF00C000))
                    .normalTexture(Patterns.ripples()))),
    VERTEX_COLORS(
            0.008,
            () -> stage(Instance.of(
                    SceneObject.of("card", Patterns.paintedQuad(), Material.DEFAULT), new Matrix4d().rotateX(1.1)))),
    ALPHA_MASK(
            0.024,
            () -> ballOnStage(Material.builder()
                    .alphaMode(Material.AlphaMode.MASK)
                    .baseColorTexture(Patterns.checker(4, 0xFF2060E0, 0)))),
    ALPHA_BLEND(
            0.036,
            () -> ballOnStage(Material.builder()
                    .baseColor(new Rgb(0.1f, 0.1f, 0.6f))
                    .alphaMode(Material.AlphaMode.BLEND)
                    .alpha(0.4f))),
    FOLIAGE(
            0.051,
            () -> stage(Instance.of(
                    SceneObject.of(
                            "leaves", TestMeshes.soup(40_000, 0.025f, 1), Material.matte(new Rgb(0.2f, 0.6f, 0.1f))),
                    new Matrix4d().scale(0.8)))),
    MIRRORED_AND_STRETCHED(
            0.014,
            () -> stage(Instance.of(
                    ball(Material.DEFAULT).object(), new Matrix4d().rotateZ(0.5).scale(-1.3, 0.6, 0.9)))),
    EMISSION_TEXTURE(
            0.022,
            () -> ballOnStage(Material.builder().emission(new Rgb(3, 2, 1)).emissionTexture(Patterns.spot()))),
    POINT_LIGHTS(
            0.021,
            () -> inTheDark(Light.Point.of(new Vector3d(-2, 2, 2), new Rgb(14, 9, 5)))
                    .add(new Light.Point(new Vector3d(2, 0.5, 1), new Rgb(1, 3, 6), 4))),
    SPOT_LIGHT(
            0.025,
            () -> inTheDark(new Light.Spot(
                    Light.Point.of(new Vector3d(-2, 3, 2), Rgb.gray(30)), new Vector3d(2, -3.3, -2), 12, 24))),
    SUN_AND_ORTHOGRAPHIC_CAMERA(
            0.036,
            () -> inTheDark(new Light.Directional(new Vector3d(1, -2, -1), new Rgb(3, 2.7f, 2.2f)))
                    .camera(Camera.orthographic(
                            new Vector3d(2.5, 2, 5), new Vector3d(0, -0.2, -0.6), new Vector3d(0, 1, 0), 3.6))),
    THIN_LENS(
            0.012,
            () -> seenBy(Camera.perspective(new Vector3d(3.2, 1.8, 4.5), new Vector3d(0.5, -0.2, -0.6), 34)
                    .withLens(0.3, 4))),
    EQUIRECTANGULAR(
            0.007,
            () -> seenBy(Camera.equirectangular(new Vector3d(1.6, 0.3, 0), new Vector3d(), new Vector3d(0, 1, 0)))),
    FISHEYE(0.004, () -> seenBy(Camera.fisheye(new Vector3d(1.6, 0.3, 0), new Vector3d(), new Vector3d(0, 1, 0), 240))),
    HALF_GLASS(0.06, () -> stage(ball(Material.DEFAULT, glass().build())));

    /** The FLIP limit between the neural and the exact picture: about a third above the measured error. */
    final double flipLimit;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Supplier<Scene.Builder> builder;

    QualityScene(double flipLimit, Supplier<Scene.Builder> builder) {
        this.flipLimit = flipLimit;
        this.builder = builder;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public Scene build() {
        return builder.get().build();
    }

    private static Material.Builder glass() {
        return Material.builder()
                .baseColor(new Rgb(0.8f, 1, 0.9f))
                .transmission(1)
                .roughness(0.2f);
    }

    private static Texture redAndBlue() {
        return Patterns.checker(4, 0xFF2020F0, 0xFFF08020);
    }

    private static Instance ball(Material material) {
        return ball(material, material);
    }

    private static Instance ball(Material upper, Material lower) {
        return Instance.of(SceneObject.of("ball", Patterns.ball(0.12f), upper, lower));
    }

    private static Scene.Builder ballOnStage(Material.Builder material) {
        return stage(ball(material.build()));
    }

    private static Scene.Builder seenBy(Camera camera) {
        return stage(ball(Material.matte(new Rgb(0.8f, 0.3f, 0.2f)))).camera(camera);
    }

    private static Scene.Builder inTheDark(Light light) {
        return stage(ball(Material.DEFAULT)).environment(Environment.BLACK).add(light);
    }

    /** Camera rays meet no model, so the mirror and the floor are where a model shows. */
    private static Scene.Builder stage(Instance subject) {
        Material mirror = Material.builder()
                .baseColor(Rgb.gray(0.9f))
                .metallic(1)
                .roughness(0)
                .build();
        float[] sky = {
            0.2f, 0.3f, 0.5f, 0.3f, 0.3f, 0.4f, 0.4f, 0.4f, 0.4f, 2.2f, 1.9f, 1.5f, 0.2f, 0.2f, 0.2f, 0.3f, 0.2f, 0.1f,
            0.2f, 0.2f, 0.2f, 0.3f, 0.3f, 0.3f
        };
        return Scene.builder()
                .camera(Camera.perspective(new Vector3d(3.2, 1.8, 4.5), new Vector3d(0.5, -0.2, -0.6), 34))
                .environment(Environment.of(Image.of(4, 2, sky), 1))
                .add(subject)
                .add(exactQuad(
                        Material.matte(Rgb.gray(0.7f)),
                        new Matrix4d().translate(0, -1.15, 0).scale(6)))
                .add(exactQuad(
                        mirror,
                        new Matrix4d()
                                .translate(1, 0.5, -1.4)
                                .rotateX(Math.PI / 2)
                                .scale(2.5, 1, 1.65)));
    }

    private static Instance exactQuad(Material material, Matrix4d transform) {
        return Instance.of(
                SceneObject.of("quad", TestMeshes.quad(), material).withRepresentation(Representation.EXACT),
                transform);
    }
}
