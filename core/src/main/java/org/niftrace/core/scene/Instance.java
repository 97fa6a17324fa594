package org.niftrace.core.scene;

import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * One placement of an object.
 *
 * @param transform from the object's space to the world; any affine map that can be inverted, mirrors included
 * @param material replaces all of the object's own materials and its vertex colours, unless it is null
 */
public record Instance(
        SceneObject object, Matrix4dc transform, @Nullable Material material) {
    public Instance {
        Matrix4d copy = new Matrix4d(transform).determineProperties();
        Checks.require(copy.isFinite() && copy.isAffine(), "a transform must be finite and affine");
        Checks.require(copy.invertAffine(new Matrix4d()).isFinite(), "a transform must not scale an axis to zero");
        transform = copy;
    }

    /** The object where it stands, in its own materials. */
    public static Instance of(SceneObject object) {
        return of(object, new Matrix4d());
    }

    public static Instance of(SceneObject object, Matrix4dc transform) {
        return new Instance(object, transform, null);
    }

    public Instance withMaterial(Material material) {
        return new Instance(object, transform, material);
    }

    /** The box around the instance, in world space. */
    public Bounds bounds() {
        return object.mesh().bounds().transformed(transform);
    }
}
