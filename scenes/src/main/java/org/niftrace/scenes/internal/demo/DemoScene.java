package org.niftrace.scenes.internal.demo;

import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.staging.PaintedSky;

/** A gilded knot, a shell and a stand of maples on a polished floor, in low sun. */
public final class DemoScene {
    static final Material GOLD = Material.builder()
            .baseColor(new Rgb(0.85f, 0.56f, 0.2f))
            .metallic(1)
            .roughness(0.42f)
            .build();

    private DemoScene() {}

    public static Scene build() {
        SceneObject knot = SceneObject.of("knot", RopeKnot.build(), GOLD);
        SceneObject shell = SceneObject.of(
                "shell",
                Ammonite.build(),
                Material.builder().baseColor(Rgb.WHITE).roughness(0.3f).build());
        SceneObject maple = SceneObject.of("maple", Maple.build(), Material.matte(Rgb.WHITE));
        return Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 1.5, 8.2), new Vector3d(0, 1.22, 0), 25))
                .environment(evening())
                .add(Instance.of(floor()))
                .add(standing(knot, 0.95, 0.5, -18, 1.1))
                .add(standing(shell, -1.35, 1.1, 24, 0.8))
                .add(standing(shell, 1.85, 2.3, 205, 0.26))
                .add(standing(maple, -2.6, -3.2, 0, 1.15))
                .add(standing(maple, 4.3, -6, 130, 1.25))
                .add(standing(maple, 0.1, -15, 250, 1.2))
                .add(standing(maple, -8.5, -17, 70, 1.3))
                .build();
    }

    static Environment evening() {
        Rgb haze = new Rgb(0.4f, 0.5f, 0.64f);
        return new PaintedSky(haze, haze, new Rgb(0.1f, 0.2f, 0.48f))
                .lamp(new Vector3f(-0.8f, 0.52f, 0.62f), 13, new Rgb(52, 41, 28))
                .lamp(new Vector3f(-0.8f, 0.4f, 0.62f), 55, new Rgb(0.8f, 0.58f, 0.36f))
                .paint();
    }

    private static SceneObject floor() {
        PatchMesher mesher = new PatchMesher();
        mesher.addSheet(
                1,
                1,
                (u, v, position, color) -> position.set(u - 0.5f, 0, v - 0.5f).mul(600));
        return SceneObject.of(
                "floor",
                mesher.build(),
                Material.builder()
                        .baseColor(new Rgb(0.3f, 0.3f, 0.31f))
                        .specular(0.45f)
                        .roughness(0.14f)
                        .build());
    }

    private static Instance standing(SceneObject object, double x, double z, double degrees, double scale) {
        double lift = -scale * object.mesh().bounds().minY();
        return Instance.of(
                object,
                new Matrix4d()
                        .translate(x, lift, z)
                        .rotateY(Math.toRadians(degrees))
                        .scale(scale));
    }
}
