package org.niftrace.core.internal.scene;

import org.joml.Matrix4d;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** The instance that a renderer places for a scene's {@link Ground}. It is the last of the untiled ones. */
public final class GroundPlane {
    /** How far it reaches, in diagonals of the scene. */
    private static final double REACH = 200;

    private static final Mesh SQUARE = Mesh.builder(
                    new float[] {-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1}, new int[] {0, 1, 2, 0, 2, 3})
            .build();
    private static final SceneObject MATTE = objectOf("ground");
    private static final SceneObject CATCHER = objectOf("shadow catcher");

    private GroundPlane() {}

    /** Adds it to a still scene that has a ground. Unless it is {@code shown}, it only takes its number. */
    public static Scene addTo(Scene still, boolean shown) {
        Ground ground = still.ground();
        if (!ground.exists()) {
            return still;
        }
        Bounds box = still.bounds();
        if (!shown || box.isEmpty() || box.diagonal() == 0) {
            return still.toBuilder().add(Placeholder.INSTANCE).build();
        }
        Matrix4d placement = new Matrix4d()
                .translation(box.center().x, ground.height(), box.center().z)
                .scale(REACH * box.diagonal());
        return still.toBuilder()
                .add(Instance.of(ground.kind() == Ground.Kind.SHADOW ? CATCHER : MATTE, placement))
                .build();
    }

    public static boolean isCatcher(Instance instance) {
        return instance.object().equals(CATCHER);
    }

    private static SceneObject objectOf(String name) {
        return SceneObject.of(name, SQUARE, Material.matte(Rgb.gray(0.5f))).withRepresentation(Representation.EXACT);
    }
}
