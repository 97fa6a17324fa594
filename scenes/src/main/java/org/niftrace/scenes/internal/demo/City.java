package org.niftrace.scenes.internal.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4f;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.scene.Track;
import org.niftrace.scenes.internal.staging.PaintedSky;

/** Endless blocks of houses and a few parks, with maples along the streets, and a walk down one. */
public final class City {
    private static final float TILE = 60;
    private static final float PAVEMENT = 52;
    private static final int KINDS = 9;
    private static final int TREES_ON_A_SIDE = 3;

    private City() {}

    public static Scene build() {
        Material paint =
                Material.builder().baseColor(Rgb.WHITE).roughness(0.45f).build();
        List<SceneObject> houses = Stream.of(
                        Tenement.build(5, new Vector3f(0.72f, 0.5f, 0.24f)),
                        Tenement.build(6, new Vector3f(0.45f, 0.15f, 0.1f)),
                        Tenement.build(7, new Vector3f(0.7f, 0.68f, 0.6f)),
                        Tenement.build(10, new Vector3f(0.3f, 0.42f, 0.48f)))
                .map(mesh -> SceneObject.of("house", mesh, paint).withRepresentation(Representation.EXACT))
                .toList();
        SceneObject maple = SceneObject.of("maple", Maple.build(), Material.matte(Rgb.WHITE));
        SceneObject knot = SceneObject.of("knot", RopeKnot.build(), DemoScene.GOLD);
        Instance ground = Instance.of(ground());
        SplittableRandom random = new SplittableRandom(3);
        List<List<Instance>> tiles = new ArrayList<>();
        for (int kind = 0; kind < KINDS; kind++) {
            List<Instance> tile = new ArrayList<>(List.of(ground));
            for (int side = 0; side < 4; side++) {
                Matrix4d turned = new Matrix4d().rotateY(side * Math.PI / 2);
                double corner = Tenement.SIDE / 2 + 0.6;
                if (kind > 0) {
                    tile.add(Instance.of(
                            houses.get(random.nextInt(houses.size())),
                            new Matrix4d(turned).translate(corner, 0.1, corner)));
                }
                for (int tree = 0; tree < TREES_ON_A_SIDE; tree++) {
                    Matrix4d place = new Matrix4d(turned).translate(16 * (tree - 1), 0, PAVEMENT / 2 - 0.8);
                    place.rotateY(random.nextDouble(7)).scale(random.nextDouble(1.7, 2.3));
                    tile.add(Instance.of(maple, place));
                }
            }
            if (kind == 0) {
                tile.add(Instance.of(
                        knot,
                        new Matrix4d()
                                .scale(7)
                                .translate(0, -knot.mesh().bounds().minY(), 0)));
            }
            tiles.add(tile);
        }
        return Scene.builder()
                .camera(Camera.animated(Track.linear(0, walker(34), 199, walker(-266))))
                .environment(PaintedSky.daylight(new Vector3f(0.45f, 0.7f, 0.75f)))
                .tiling(Tiling.endless(TILE, TILE, tiles).withFar(24 * TILE))
                .build();
    }

    private static Camera walker(double z) {
        return Camera.perspective(new Vector3d(TILE / 2 + 1, 1.7, z), new Vector3d(TILE / 2 - 3, 4, z - 12), 55);
    }

    private static SceneObject ground() {
        PatchMesher mesher = new PatchMesher();
        mesher.addSheet(1, 1, (u, v, position, color) -> {
            position.set(u - 0.5f, 0, v - 0.5f).mul(TILE);
            color.set(0.09f);
        });
        mesher.addBox(
                new Matrix4f().scale(PAVEMENT, 0.3f, PAVEMENT).translate(-0.5f, -0.5f, -0.5f),
                new Vector3f(0.4f, 0.38f, 0.35f));
        return SceneObject.of("street", mesher.build(), Material.matte(Rgb.WHITE));
    }
}
