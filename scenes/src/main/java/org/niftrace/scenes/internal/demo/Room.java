package org.niftrace.scenes.internal.demo;

import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.mesh.MeshMerger;

/** A furnished room in one mesh, as an export or a scan would bring it: plain walls, a rough stone one, and fine objects. */
public final class Room {
    private static final float HALF_WIDTH = 2.6f;
    private static final float HALF_DEPTH = 2.4f;
    private static final float HEIGHT = 2.7f;
    private static final float WALL = 0.2f;
    private static final float TABLE_TOP = 0.5f;
    private static final Vector3f OAK = new Vector3f(0.4f, 0.24f, 0.12f);
    private static final Vector3f PLASTER = new Vector3f(0.82f, 0.8f, 0.75f);

    private final PatchMesher mesher = new PatchMesher();
    private final List<Instance> contents = new ArrayList<>();

    private Room() {}

    public static Scene build() {
        return new Room().furnished();
    }

    private Scene furnished() {
        addShell();
        addStoneWall();
        mesher.addBox(-0.9f, TABLE_TOP - 0.05f, -1.1f, 1.7f, 0.05f, 0.9f, OAK);
        for (int leg = 0; leg < 4; leg++) {
            mesher.addBox(
                    leg % 2 == 0 ? -0.85f : 0.69f, 0, leg < 2 ? -1.05f : -0.31f, 0.06f, TABLE_TOP - 0.05f, 0.06f, OAK);
        }
        addPouf(new Vector3f(1.35f, 0, 0.1f), new Vector3f(0.6f, 0.16f, 0.1f));
        addPouf(new Vector3f(-0.9f, 0, 0.55f), new Vector3f(0.12f, 0.28f, 0.42f));
        addVase(new Vector3f(1.9f, 0, -1.7f), 1.2f, new Vector3f(0.75f, 0.7f, 0.6f));
        addVase(new Vector3f(0.45f, TABLE_TOP, -0.8f), 0.45f, new Vector3f(0.2f, 0.45f, 0.35f));
        contents.add(Instance.of(SceneObject.of("room", mesher.build(), Material.matte(Rgb.WHITE))));
        place(SceneObject.of("knot", RopeKnot.build(), DemoScene.GOLD), new Vector3d(-0.3, TABLE_TOP, -0.65), 0.95);
        return Scene.builder()
                .add(Instance.of(MeshMerger.merge("room", contents)))
                .camera(Camera.perspective(new Vector3d(0.9, 1.35, 2.25), new Vector3d(-0.1, 0.75, -1), 48))
                .environment(Environment.uniform(new Rgb(3.2f, 3.7f, 4.6f)))
                .add(new Light.Directional(new Vector3d(1, -0.55, -0.3), new Rgb(9, 8, 6.5f)))
                .build();
    }

    /** Floorboards, a ceiling and three walls, of which the left has a window. */
    private void addShell() {
        float left = -HALF_WIDTH - WALL;
        float back = -HALF_DEPTH - WALL;
        float width = -2 * left;
        float depth = -2 * back;
        int boards = 26;
        for (int board = 0; board < boards; board++) {
            Vector3f tint = new Vector3f(OAK).mul(1.2f + board * 7 % 5 * 0.08f);
            mesher.addBox(left + width * board / boards, -WALL, back, width / boards, WALL, depth, tint);
        }
        mesher.addBox(left, HEIGHT, back, width, WALL, depth, PLASTER);
        mesher.addBox(left, 0, HALF_DEPTH, width, HEIGHT, WALL, PLASTER);
        mesher.addBox(HALF_WIDTH, 0, back, WALL, HEIGHT, depth, PLASTER);
        mesher.addBox(left, 0, back, WALL, 0.7f, depth, PLASTER);
        mesher.addBox(left, 2.35f, back, WALL, HEIGHT - 2.35f, depth, PLASTER);
        mesher.addBox(left, 0, back, WALL, HEIGHT, 1.3f, PLASTER);
        mesher.addBox(left, 0, 1.5f, WALL, HEIGHT, HALF_DEPTH - 1.5f, PLASTER);
        for (int bar = 1; bar < 3; bar++) {
            mesher.addBox(left + 0.08f, 0, bar * 0.93f - 1.3f, 0.04f, HEIGHT, 0.05f, PLASTER);
        }
    }

    /** The fourth wall is a single sheet of fine triangles, with daylight behind it. */
    private void addStoneWall() {
        mesher.addSheet(300, 560, (u, v, position, color) -> {
            float x = (2 * v - 1) * (HALF_WIDTH + WALL / 2);
            float y = u * (HEIGHT + WALL) - WALL / 2;
            float course = (y + WALL) / 0.27f;
            float along = (x + 2 * HALF_WIDTH) / 0.55f + 0.37f * (int) course;
            float dome = Math.abs(Scalars.sinTurns(course / 2) * Scalars.sinTurns(along / 2));
            float shade = Hashes.toUnit(Hashes.combine((int) course, (int) along));
            float grain = Scalars.sinTurns(4.1f * x + 2.3f * y + shade) * Scalars.sinTurns(5.3f * y - 1.7f * x);
            position.set(x, y, -HALF_DEPTH + 0.05f * Scalars.sqrt(dome) + 0.008f * dome * grain);
            color.set(0.62f, 0.54f, 0.44f).mul(dome < 0.06f ? 0.6f : 0.75f + 0.35f * shade);
        });
    }

    private void addPouf(Vector3f foot, Vector3f tint) {
        mesher.addTube(120, 240, (u, v, position, color) -> {
            float sine = Math.abs(Scalars.sinTurns(u / 2));
            float pleats = 1 + 0.04f * sine * Math.abs(Scalars.sinTurns(7 * v));
            float radius = 0.36f * Scalars.sqrt(sine) * pleats;
            position.set(
                            radius * Scalars.cosTurns(v),
                            0.19f * (1 + Scalars.cosTurns(u / 2)),
                            radius * Scalars.sinTurns(v))
                    .add(foot);
            color.set(tint);
        });
    }

    private void addVase(Vector3f foot, float height, Vector3f tint) {
        mesher.addTube(200, 160, (u, v, position, color) -> {
            float flutes = 1 + 0.05f * Scalars.sinTurns(12 * v + 2 * u);
            float radius = (0.16f + 0.09f * Scalars.sinTurns(0.85f * u + 0.55f)) * flutes;
            position.set(radius * Scalars.cosTurns(v), 1 - u, radius * Scalars.sinTurns(v))
                    .mul(height)
                    .add(foot);
            color.set(tint);
        });
    }

    private void place(SceneObject object, Vector3d foot, double diagonal) {
        Bounds box = object.mesh().bounds();
        contents.add(Instance.of(
                object,
                new Matrix4d()
                        .translate(foot)
                        .scale(diagonal / box.diagonal())
                        .translate(-box.center().x, -box.minY(), -box.center().z)));
    }
}
