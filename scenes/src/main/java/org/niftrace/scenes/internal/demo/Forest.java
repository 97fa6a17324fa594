package org.niftrace.scenes.internal.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.scene.Track;
import org.niftrace.scenes.internal.staging.PaintedSky;

/** Endless spruces, eight to a tile, and a walk along a winding trail between them. */
public final class Forest {
    private static final double TILE = 14;
    private static final int KINDS = 7;
    private static final int TREES = 8;
    /** How far the trail swings to each side, once in every tile. */
    private static final double BEND = 2;
    /** A trunk's minimum distance from the trail's centre line and from the other trunks of its tile. */
    private static final double CLEARANCE = 2.7;

    private static final double FAR = 24 * TILE;

    private Forest() {}

    public static Scene build() {
        List<SceneObject> spruces = List.of(
                tree("spruce", 1, new Vector3f(0.17f, 0.33f, 0.06f)),
                tree("larch", 2, new Vector3f(0.4f, 0.33f, 0.05f)));
        Instance ground = Instance.of(ground());
        SplittableRandom random = new SplittableRandom(5);
        List<List<Instance>> tiles = new ArrayList<>();
        for (int kind = 0; kind < KINDS; kind++) {
            List<Instance> tile = new ArrayList<>(List.of(ground));
            for (Vector3d spot : spots(random)) {
                Matrix4d place = new Matrix4d()
                        .translate(spot)
                        .rotateY(random.nextDouble(2 * Math.PI))
                        .scale(random.nextDouble(0.75, 1.2));
                tile.add(Instance.of(spruces.get(random.nextInt(4) / 3), place));
            }
            tiles.add(tile);
        }
        return Scene.builder()
                .camera(Camera.animated(Track.sampled(0, 199, Forest::walker)))
                .environment(PaintedSky.daylight(new Vector3f(0.25f, 0.8f, 0.6f)))
                .tiling(Tiling.endless(TILE, TILE, tiles).withFar(FAR))
                .build();
    }

    private static Vector3d trailAt(double z) {
        return new Vector3d(BEND * StrictMath.sin(2 * Math.PI * z / TILE), 0, z);
    }

    private static List<Vector3d> spots(SplittableRandom random) {
        List<Vector3d> spots = new ArrayList<>();
        while (spots.size() < TREES) {
            Vector3d spot = new Vector3d(random.nextDouble(-0.46, 0.46), 0, random.nextDouble(-0.46, 0.46)).mul(TILE);
            Stream<Vector3d> trail = IntStream.rangeClosed(-6, 6).mapToObj(step -> trailAt(spot.z + 0.5 * step));
            if (Stream.concat(trail, spots.stream()).allMatch(other -> other.distance(spot) > CLEARANCE)) {
                spots.add(spot);
            }
        }
        return spots;
    }

    /** The camera at a frame. It looks from side to side as it walks. */
    private static Camera walker(int frame) {
        Vector3d eye = trailAt(28 - 0.28 * frame).add(0, 1.7, 0);
        return Camera.perspective(
                eye,
                new Vector3d(0, 0.2, -1)
                        .rotateY(0.15 + 1.2 * StrictMath.sin(frame * 0.04))
                        .add(eye),
                60);
    }

    private static SceneObject tree(String name, long seed, Vector3f youngNeedles) {
        return SceneObject.of(name, Spruce.build(seed, youngNeedles), Material.matte(Rgb.WHITE));
    }

    private static SceneObject ground() {
        PatchMesher mesher = new PatchMesher();
        mesher.addSheet(14, 14, (u, v, position, color) -> {
            position.set(u - 0.5f, 0, v - 0.5f).mul((float) TILE);
            color.set(0.36f, 0.27f, 0.17f)
                    .lerp(
                            new Vector3f(0.09f, 0.15f, 0.04f),
                            Math.min(1, 0.6f * (float) Math.abs(position.x - trailAt(position.z).x)));
        });
        return SceneObject.of("ground", mesher.build(), Material.matte(Rgb.WHITE));
    }
}
