package org.niftrace.scenes.internal.demo;

import java.util.List;
import java.util.SplittableRandom;
import org.joml.Matrix4d;
import org.joml.Matrix4f;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.scenes.internal.staging.PaintedSky;

/** Twenty-five skylit rooms with bookcases, tables and exhibits, and a walk through five of them. */
public final class Museum {
    private static final int ROOMS = 5;
    private static final float ROOM = 7;
    private static final float HEIGHT = 3.4f;
    private static final float HALF_WALL = 0.12f;
    private static final float HALF_DOOR = 0.8f;
    private static final Vector3f OAK = new Vector3f(0.33f, 0.18f, 0.08f);
    private static final Vector3f PLASTER = new Vector3f(0.8f, 0.77f, 0.7f);

    private final SplittableRandom random = new SplittableRandom(5);
    private final Scene.Builder scene = Scene.builder();

    private Museum() {}

    public static Scene build() {
        return new Museum().furnished();
    }

    private Scene furnished() {
        SceneObject ceiling = painted("floor and ceiling", floorAndCeiling());
        SceneObject wall = painted("wall", wall(0));
        SceneObject doorway = painted("doorway", wall(HALF_DOOR));
        SceneObject bookcase = painted("bookcase", bookcase());
        SceneObject table = painted("table", table());
        List<SceneObject> exhibits = List.of(
                SceneObject.of("knot", RopeKnot.build(), DemoScene.GOLD),
                SceneObject.of("ammonite", Ammonite.build(), Material.matte(Rgb.WHITE)),
                SceneObject.of("maple", Maple.build(), Material.matte(Rgb.WHITE)));
        for (int room = 0; room < ROOMS * ROOMS; room++) {
            int column = room % ROOMS - ROOMS / 2;
            int row = room / ROOMS - ROOMS / 2;
            Matrix4d middle = new Matrix4d().translate(column * ROOM, 0, row * ROOM);
            scene.add(Instance.of(ceiling, middle));
            for (int side = 0; side < 4; side++) {
                Matrix4d facing = new Matrix4d(middle).rotateY(side * Math.PI / 2);
                Vector3d beyond = facing.transformPosition(new Vector3d(0, 0, ROOM));
                scene.add(Instance.of(
                        beyond.absolute().get(beyond.maxComponent()) > ROOMS * ROOM / 2 ? wall : doorway, facing));
                scene.add(Instance.of(
                        bookcase,
                        new Matrix4d(facing).translate(random.nextBoolean() ? 2 : -2, 0, ROOM / 2 - HALF_WALL)));
                Matrix4d corner = facing.translate(random.nextDouble(1.5, 1.9), 0, random.nextDouble(1.5, 1.9))
                        .rotateY(random.nextDouble(7));
                scene.add(Instance.of(table, corner));
                exhibit(exhibits.get(random.nextInt(exhibits.size())), corner.translate(0, 0.8, 0));
            }
        }
        return scene.camera(Camera.animated(Track.sampled(0, 199, Museum::visitor)))
                .environment(PaintedSky.daylight(new Vector3f(0.3f, 0.9f, 0.25f)))
                .build();
    }

    private void exhibit(SceneObject object, Matrix4d place) {
        Bounds box = object.mesh().bounds();
        place.scale(random.nextDouble(1.3, 1.9) / box.diagonal())
                .translate(-box.center().x, -box.minY(), -box.center().z);
        scene.add(Instance.of(object, place));
    }

    /** Walks through the doors, and looks from side to side. */
    private static Camera visitor(int frame) {
        Vector3d eye = new Vector3d(0.25 * Math.sin(frame / 9.0), 1.6, 16 - 0.14 * frame);
        return Camera.perspective(
                eye,
                new Vector3d(0, -0.3, -4).rotateY(0.7 * Math.sin(frame / 14.0)).add(eye),
                60);
    }

    private static PatchMesher floorAndCeiling() {
        PatchMesher mesher = new PatchMesher();
        for (int board = 0; board < 28; board++) {
            mesher.addBox(
                    -ROOM / 2,
                    -0.1f,
                    ROOM * (board / 28f - 0.5f),
                    ROOM,
                    0.1f,
                    ROOM / 28,
                    new Vector3f(OAK).mul(1.3f + board * 7 % 5 * 0.1f));
        }
        for (int side = 0; side < 4; side++) {
            mesher.addBox(
                    new Matrix4f()
                            .rotateY(side * Scalars.PI / 2)
                            .translate(-ROOM / 2, HEIGHT, 2)
                            .scale(ROOM / 2 + 2, 0.2f, ROOM / 2 - 2),
                    PLASTER);
        }
        return mesher;
    }

    /** One room's half of a wall. */
    private static PatchMesher wall(float halfDoor) {
        PatchMesher mesher = new PatchMesher();
        float face = ROOM / 2 - HALF_WALL;
        mesher.addBox(-ROOM / 2, 0, face, ROOM / 2 - halfDoor, HEIGHT, HALF_WALL, PLASTER);
        mesher.addBox(halfDoor, 0, face, ROOM / 2 - halfDoor, HEIGHT, HALF_WALL, PLASTER);
        if (halfDoor > 0) {
            mesher.addBox(-halfDoor, 2.4f, face, 2 * halfDoor, HEIGHT - 2.4f, HALF_WALL, PLASTER);
        }
        return mesher;
    }

    /** A bookcase with its back at z = 0. */
    private PatchMesher bookcase() {
        PatchMesher mesher = new PatchMesher();
        mesher.addBox(-0.94f, 0, -0.35f, 0.04f, 2.44f, 0.35f, OAK);
        mesher.addBox(0.9f, 0, -0.35f, 0.04f, 2.44f, 0.35f, OAK);
        for (int shelf = 0; shelf <= 6; shelf++) {
            mesher.addBox(-0.9f, 0.4f * shelf, -0.35f, 1.8f, 0.04f, 0.35f, OAK);
            for (int book = 0; shelf < 6 && book < 36; book++) {
                Vector3f cover = new Vector3f(random.nextFloat(0.5f), random.nextFloat(0.25f), random.nextFloat(0.25f));
                mesher.addBox(
                        0.05f * book - 0.9f,
                        0.4f * shelf + 0.04f,
                        -random.nextFloat(0.26f, 0.32f),
                        0.045f,
                        random.nextFloat(0.2f, 0.33f),
                        0.2f,
                        cover);
            }
        }
        return mesher;
    }

    private static PatchMesher table() {
        PatchMesher mesher = new PatchMesher();
        mesher.addBox(-0.5f, 0.75f, -0.5f, 1, 0.05f, 1, OAK);
        for (int leg = 0; leg < 4; leg++) {
            mesher.addBox(leg % 2 == 0 ? -0.45f : 0.39f, 0, leg < 2 ? -0.45f : 0.39f, 0.06f, 0.75f, 0.06f, OAK);
        }
        return mesher;
    }

    private static SceneObject painted(String name, PatchMesher mesher) {
        return SceneObject.of(name, mesher.build(), Material.matte(Rgb.WHITE));
    }
}
