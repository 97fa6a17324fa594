package org.niftrace.tests;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;

/** Whole scenes in one mesh, which a single model represents badly. Each is above the default neural threshold. */
final class Interiors {
    static final Material CLAY = Material.matte(new Rgb(0.7f, 0.6f, 0.5f));
    static final Mesh FIGURE = TestMeshes.sphere(100, 0.15f).smoothNormals().build();

    private Interiors() {}

    /** A camera inside a bumpy shell, under a very bright sun and sky. */
    static Scene.Builder cave(Mesh shell, Matrix4d transform) {
        Vector3d eye = transform.transformPosition(new Vector3d(0.3, 0, 0.5));
        return Pictures.underSky(
                        Rgb.gray(3),
                        Camera.perspective(eye, transform.transformPosition(new Vector3d(0, -0.4, -0.3)), 80))
                .add(new Light.Directional(new Vector3d(-0.2, -1, -0.3), Rgb.gray(12)))
                .add(Instance.of(Scenes.group("cave", List.of(Pictures.place(shell, CLAY, transform)))));
    }

    /** The figure's triangles whose first vertex passes the test, wound to face inwards. */
    static Mesh shell(Predicate<Vector3f> kept) {
        float[] positions = new float[3 * FIGURE.vertexCount()];
        for (int value = 0; value < positions.length; value++) {
            positions[value] = FIGURE.position(value / 3, value % 3);
        }
        int[] corners = IntStream.range(0, FIGURE.triangleCount())
                .filter(triangle -> kept.test(FIGURE.position(FIGURE.vertex(triangle, 0), new Vector3f())))
                .flatMap(triangle -> IntStream.of(0, 2, 1).map(corner -> FIGURE.vertex(triangle, corner)))
                .toArray();
        return Mesh.builder(positions, corners).build();
    }

    /** Thin walls of a few triangles with a window in the left one, and two figures of different colours. */
    static SceneObject room() {
        List<Instance> contents = new ArrayList<>();
        for (int side = 0; side < 6; side++) {
            Matrix4d wall = side < 4
                    ? new Matrix4d().rotateZ(side * Math.PI / 2)
                    : new Matrix4d().rotateX((side - 4.5) * Math.PI);
            wall.translate(0, -2, 0);
            for (int pane = 0; pane < 9; pane++) {
                if (side != 3 || pane != 4) {
                    Matrix4d place =
                            new Matrix4d(wall).scale(2 / 3.0).translate(2 * (pane % 3) - 2, 0, 2 * (pane / 3) - 2);
                    contents.add(Pictures.quad(CLAY, place));
                }
            }
        }
        contents.add(Pictures.place(
                FIGURE,
                Material.matte(new Rgb(0.8f, 0.2f, 0.1f)),
                new Matrix4d().translate(0.2, -1.45, -0.5).scale(0.5)));
        contents.add(Pictures.place(
                FIGURE,
                Material.matte(new Rgb(0.1f, 0.3f, 0.8f)),
                new Matrix4d().translate(-1, -1.7, -1.2).scale(0.25)));
        return Scenes.group("room", contents);
    }

    /** Three copies of a figure in two colours, and twelve of a stool too small for a model, each turned and scaled. */
    static SceneObject furniture() {
        Mesh shape = TestMeshes.sphere(55, 0.15f).build();
        float[] colors = new float[4 * shape.vertexCount()];
        for (int value = 0; value < colors.length; value++) {
            colors[value] = value % 4 == 3 || shape.position(value / 4, value % 4) > 0 ? 1 : 0.2f;
        }
        Mesh figure =
                TestMeshes.sphere(55, 0.15f).smoothNormals().colors(colors).build();
        Mesh seat = TestMeshes.sphere(12, 0.1f).build();
        List<Instance> contents = new ArrayList<>();
        for (int copy = 0; copy < 3; copy++) {
            Matrix4d place = new Matrix4d().translate(2.2 * (copy - 1), 0, -1.5).rotateXYZ(copy, 2 * copy, 0);
            contents.add(Pictures.place(figure, CLAY, place.scale(0.9 - 0.2 * copy)));
        }
        for (int copy = 0; copy < 12; copy++) {
            Matrix4d place = new Matrix4d()
                    .translate(copy % 6 - 2.5, -0.5, copy < 6 ? 0.5 : 1.6)
                    .rotateY(copy)
                    .scale(0.3);
            contents.add(Pictures.place(seat, CLAY, new Matrix4d(place).scale(1, 0.3, 0.7)));
            contents.add(Pictures.cube(CLAY, place.translate(0.3, -1, 0).scale(0.1, 1, 0.2)));
        }
        return Scenes.group("furniture", contents);
    }

    static Scene.Builder furnished(SceneObject furniture) {
        return Pictures.underSky(Rgb.gray(0.3f), Pictures.camera(0, 3, 6, 45))
                .add(new Light.Directional(new Vector3d(1, -0.8, 0.3), Rgb.gray(3)))
                .add(Instance.of(furniture))
                .add(ground(20));
    }

    static Scene.Builder inRoom(SceneObject room) {
        return Pictures.underSky(
                        Rgb.gray(6), Camera.perspective(new Vector3d(0.5, -0.5, 1.9), new Vector3d(0, -1.4, -1), 60))
                .add(new Light.Directional(new Vector3d(1, -0.7, -0.2), Rgb.gray(8)))
                .add(Instance.of(room));
    }

    /** The figure and something else in one object, in the sun. */
    static Scene.Builder figureWith(Instance other) {
        return Pictures.underSky(Rgb.gray(0.2f), Pictures.camera(0, 3, 6, 40))
                .add(new Light.Directional(new Vector3d(1, -0.8, 0.3), Rgb.gray(3)))
                .add(Instance.of(Scenes.group("figure", List.of(Pictures.place(FIGURE, CLAY, new Matrix4d()), other))));
    }

    static Instance ground(double halfSide) {
        return Pictures.quad(CLAY, new Matrix4d().translate(0, -1, 0).scale(halfSide));
    }
}
