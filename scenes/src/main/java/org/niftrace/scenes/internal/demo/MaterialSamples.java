package org.niftrace.scenes.internal.demo;

import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Sky;
import org.niftrace.core.scene.Volume;

/** A ball for each layer and kind of glass, and a tinted pane, under a physical sky. */
public final class MaterialSamples {
    private static final int COLUMNS = 4;
    private static final double SPACING = 2.4;

    private MaterialSamples() {}

    public static Scene build() {
        Material glass = Material.builder()
                .baseColor(Rgb.WHITE)
                .transmission(1)
                .roughness(0)
                .build();
        Material steel = Material.builder()
                .baseColor(Rgb.gray(0.8f))
                .metallic(1)
                .roughness(0.2f)
                .build();
        List<Material> materials = List.of(
                Material.builder()
                        .baseColor(new Rgb(0.6f, 0.02f, 0.02f))
                        .metallic(1)
                        .clearcoat(Clearcoat.of(1, 0))
                        .build(),
                Material.matte(new Rgb(0.02f, 0.03f, 0.2f)).toBuilder()
                        .sheen(Sheen.of(new Rgb(0.5f, 0.6f, 1), 0.5f))
                        .build(),
                steel.toBuilder().anisotropy(new Anisotropy(0.8f, 0, null)).build(),
                steel.toBuilder()
                        .baseColor(Rgb.gray(0.3f))
                        .iridescence(Iridescence.of(1, 1.8f, 330))
                        .build(),
                DemoScene.GOLD.toBuilder().roughness(0.8f).build(),
                glass.toBuilder()
                        .volume(new Volume(new Rgb(0.2f, 0.7f, 0.4f), 2, 0))
                        .build(),
                glass.toBuilder()
                        .ior(1.8f)
                        .volume(new Volume(Rgb.WHITE, Float.POSITIVE_INFINITY, 2))
                        .build(),
                glass.toBuilder().roughness(0.35f).build());
        Material pane = glass.toBuilder()
                .baseColor(new Rgb(1, 0.55f, 0.15f))
                .thinWalled(true)
                .build();
        Scene.Builder scene = Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 8, 14), new Vector3d(0, 0.7, 0.3), 27))
                .environment(Environment.of(Sky.of(35, -60, Sky.CLEAR_DAY_HAZE)).withColor(Rgb.gray(1.8f)))
                .add(Instance.of(SceneObject.of("floor", tiles(), Material.matte(Rgb.WHITE))))
                .add(Instance.of(
                        SceneObject.of("pane", sheet(), pane),
                        new Matrix4d().translate(-3.2, 0, -3.6).scale(4.6, 3, 1)));
        Mesh ball = ball();
        for (int place = 0; place < materials.size(); place++) {
            int row = place / COLUMNS;
            scene.add(Instance.of(
                    SceneObject.of("ball " + (place + 1), ball, materials.get(place)),
                    new Matrix4d()
                            .translate(
                                    SPACING * (place % COLUMNS - (COLUMNS - 1) / 2.0),
                                    1,
                                    1.6 * SPACING * (row - 0.4))));
        }
        return scene.build();
    }

    private static Mesh ball() {
        PatchMesher mesher = new PatchMesher();
        mesher.addTube(48, 96, (u, v, position, color) -> {
            float radius = Scalars.sinTurns(u / 2);
            position.set(radius * Scalars.cosTurns(v), Scalars.cosTurns(u / 2), radius * Scalars.sinTurns(v));
        });
        return mesher.build();
    }

    private static Mesh sheet() {
        PatchMesher mesher = new PatchMesher();
        mesher.addSheet(1, 1, (u, v, position, color) -> position.set(u, v, 0));
        return mesher.build();
    }

    /** A chequered floor, which shows how glass bends what is behind it. */
    private static Mesh tiles() {
        PatchMesher mesher = new PatchMesher();
        int side = 40;
        for (int tile = 0; tile < side * side; tile++) {
            int column = tile % side - side / 2;
            int row = tile / side - side / 2;
            float gray = (column + row) % 2 == 0 ? 0.55f : 0.3f;
            mesher.addSheet(1, 1, (u, v, position, color) -> {
                position.set(column + u, 0, row + v);
                color.set(gray);
            });
        }
        return mesher.build();
    }
}
