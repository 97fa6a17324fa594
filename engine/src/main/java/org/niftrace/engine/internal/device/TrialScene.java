package org.niftrace.engine.internal.device;

import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** A small scene on which back ends are compared. */
public final class TrialScene {
    private TrialScene() {}

    /** What gets a model. */
    public static SceneObject subject() {
        return SceneObject.of("sheet", wavySheet(48), Material.matte(new Rgb(0.8f, 0.5f, 0.3f)));
    }

    /** Two instances of it stand on a glossy floor, in the sun. */
    public static Scene around(SceneObject subject) {
        SceneObject floor = SceneObject.of(
                "floor",
                wavySheet(1),
                Material.builder()
                        .baseColor(Rgb.gray(0.6f))
                        .metallic(0)
                        .roughness(0.4f)
                        .build());
        return Scene.builder()
                .camera(Camera.perspective(new Vector3d(2, 2, 5), new Vector3d(0, -0.3, 0), 40))
                .environment(Environment.uniform(Rgb.gray(0.3f)))
                .add(new Light.Directional(new Vector3d(0.6, -1, 0.4), Rgb.gray(2)))
                .add(Instance.of(subject, new Matrix4d().translation(-1, 0, 0)))
                .add(Instance.of(subject, new Matrix4d().translation(1, 0, -1).rotateY(-0.7)))
                .add(Instance.of(
                        floor,
                        new Matrix4d()
                                .translation(0, -1.1, 0)
                                .rotateX(-Math.PI / 2)
                                .scale(5, 5, 0.01)))
                .build();
    }

    /** A square from -1 to 1 in X and Y, with this many quads a side. */
    static Mesh wavySheet(int quads) {
        int row = quads + 1;
        float[] positions = new float[3 * row * row];
        for (int vertex = 0; vertex < row * row; vertex++) {
            float x = 2f * (vertex % row) / quads - 1;
            float y = 2f * Math.floorDiv(vertex, row) / quads - 1;
            positions[3 * vertex] = x;
            positions[3 * vertex + 1] = y;
            positions[3 * vertex + 2] = (float) (0.2 * Math.sin(4 * x) * Math.cos(3 * y));
        }
        int[] corners = IntStream.range(0, quads * quads)
                .map(quad -> quad / quads * row + quad % quads)
                .flatMap(first -> IntStream.of(first, first + 1, first + row, first + 1, first + row + 1, first + row))
                .toArray();
        return Mesh.builder(positions, corners).build();
    }
}
