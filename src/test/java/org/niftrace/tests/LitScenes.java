package org.niftrace.tests;

import static org.niftrace.tests.Pictures.cube;
import static org.niftrace.tests.Pictures.quad;

import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Volume;

/** Scenes that use the ways of sampling light, for both back ends. */
final class LitScenes {
    private static final Material CLAY = Material.matte(Rgb.gray(0.5f));
    private static final Material GLASS =
            Material.builder().baseColor(Rgb.WHITE).roughness(0).transmission(1).build();

    private LitScenes() {}

    /** A cube with a hole in its roof, under a sky or a sun. The camera sees a wall. */
    static Scene.Builder roomWithHole(boolean sunlit) {
        Scene.Builder scene = Pictures.underSky(
                Rgb.gray(sunlit ? 0 : 20), Camera.perspective(new Vector3d(0, 0, 1.5), new Vector3d(), 40));
        for (int side = 0; side < 6; side++) {
            Matrix4d wall = side < 4
                    ? new Matrix4d().rotateZ(side * Math.PI / 2)
                    : new Matrix4d().rotateX((side - 4.5) * Math.PI);
            for (int tile = 0; tile < 25; tile++) {
                if (side != 2 || tile != 12) {
                    scene.add(quad(
                            CLAY,
                            new Matrix4d(wall)
                                    .translate(0, -2, 0)
                                    .scale(0.4)
                                    .translate(2 * (tile % 5) - 4, 0, 2 * (tile / 5) - 4)));
                }
            }
        }
        return sunlit ? scene.add(new Light.Directional(new Vector3d(0.1, -1, 0.1), Rgb.gray(60))) : scene;
    }

    /** Lamps of all kinds and sizes, glowing panels and a turned map, over a glossy floor. */
    static Scene.Builder manyLights() {
        Scene.Builder scene = stage().environment(
                        new Environment(Rgb.gray(0.2f), Image.of(3, 1, new float[] {3, 0, 0, 0, 1, 0, 0, 0, 1}), 70))
                .add(new Light.Directional(new Vector3d(1, -1, 0), Rgb.WHITE, 20))
                .add(new Light.Directional(new Vector3d(-1, -2, 0), Rgb.WHITE));
        for (int lamp = 0; lamp < 9; lamp++) {
            Vector3d place = new Vector3d(lamp % 3 - 1, 1.5, lamp / 3 - 1);
            Light.Point point = new Light.Point(place, Rgb.gray(0.3f), 9, 0.1 * (lamp % 4));
            scene.add(lamp % 2 == 0 ? point : new Light.Spot(point, new Vector3d(0.2, -1, 0), 20, 50));
            scene.add(quad(
                    Pictures.emitter(Rgb.gray(lamp + 1)),
                    new Matrix4d().translate(place.mul(1.3)).rotateX(lamp).scale(0.1)));
        }
        return scene;
    }

    /** Tinted panes, absorbing and dispersive glass that touches and overlaps, and two faces back to back. */
    static Scene.Builder glassware() {
        Material pane = GLASS.toBuilder()
                .baseColor(new Rgb(1, 0.6f, 0.3f))
                .thinWalled(true)
                .build();
        Material wine = GLASS.toBuilder()
                .ior(1.33f)
                .volume(new Volume(new Rgb(0.9f, 0.3f, 0.4f), 0.5f, 0))
                .build();
        Material flint = GLASS.toBuilder()
                .ior(1.7f)
                .volume(new Volume(Rgb.WHITE, Float.POSITIVE_INFINITY, 2))
                .build();
        return stage().environment(Environment.uniform(Rgb.gray(0.5f)))
                .add(new Light.Point(new Vector3d(0, 3, 0), Rgb.gray(9), Double.POSITIVE_INFINITY, 0.4))
                .add(quad(pane, new Matrix4d().translate(-1, 1.2, 0).scale(0.7)))
                .add(quad(
                        pane,
                        new Matrix4d().translate(-0.7, 0.8, 0.3).rotateX(0.4).scale(0.7)))
                .add(cube(wine, new Matrix4d().translate(0.5, 0.5, 1).scale(0.25)))
                .add(cube(flint, new Matrix4d().translate(1, 0.5, 1).scale(0.25, 0.3, 0.3)))
                .add(cube(GLASS, new Matrix4d().translate(0.3, 0.7, 1.1).scale(0.22)))
                .add(quad(
                        Pictures.diffuse(new Rgb(0.9f, 0.1f, 0.1f))
                                .doubleSided(false)
                                .build(),
                        new Matrix4d().translate(1, 0.6, -1).rotateX(Math.PI).scale(0.6)))
                .add(quad(
                        Pictures.diffuse(new Rgb(0.1f, 0.1f, 0.9f))
                                .doubleSided(false)
                                .build(),
                        new Matrix4d().translate(1, 0.6, -1).scale(0.6)));
    }

    private static Scene.Builder stage() {
        return Scene.builder()
                .camera(Pictures.camera(0.5, 3, 5, 40))
                .add(quad(Material.builder().roughness(0.3f).build(), new Matrix4d().scale(4)));
    }
}
