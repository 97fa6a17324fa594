package org.niftrace.core.testing;

import org.joml.Matrix4d;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;

/** Places meshes whose material does not matter. */
public final class TestInstances {
    private TestInstances() {}

    public static Instance place(Mesh mesh, Matrix4d transform) {
        return Instance.of(SceneObject.of("object", mesh, Material.DEFAULT), transform);
    }
}
