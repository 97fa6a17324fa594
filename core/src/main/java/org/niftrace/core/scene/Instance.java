package org.niftrace.core.scene;

import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * One placement of an object.
 *
 * @param transform from the object's space to the world; any affine map that can be inverted, mirrors included
 * @param material replaces all of the object's own materials and its vertex colours, unless it is null
 * @param motion an animated pose that is applied after the transform, unless it is null
 */
public record Instance(
        SceneObject object,
        Matrix4dc transform,
        @Nullable Material material,
        @Nullable Track<Pose> motion) {
    public Instance {
        transform = transform instanceof CheckedTransform ? transform : new CheckedTransform(transform);
    }

    /** A validated copy that is never modified, so instances can share it. */
    private static final class CheckedTransform extends Matrix4d {
        private static final long serialVersionUID = 1;

        CheckedTransform(Matrix4dc given) {
            super(given);
            determineProperties();
            Checks.require(isFinite() && isAffine(), "a transform must be finite and affine");
            Checks.require(invertAffine(new Matrix4d()).isFinite(), "a transform must not scale an axis to zero");
        }
    }

    /** An instance that stands still. */
    public Instance(SceneObject object, Matrix4dc transform, @Nullable Material material) {
        this(object, transform, material, null);
    }

    /** The object where it stands, in its own materials. */
    public static Instance of(SceneObject object) {
        return of(object, new Matrix4d());
    }

    public static Instance of(SceneObject object, Matrix4dc transform) {
        return new Instance(object, transform, null);
    }

    public Instance withObject(SceneObject object) {
        return new Instance(object, transform, material, motion);
    }

    public Instance withMaterial(@Nullable Material material) {
        return new Instance(object, transform, material, motion);
    }

    public Instance withMotion(Track<Pose> motion) {
        return new Instance(object, transform, material, motion);
    }

    /** The instance as it stands at a frame, without motion. */
    public Instance at(int frame) {
        if (motion == null) {
            return this;
        }
        Matrix4d moved = Pose.at(motion, frame).matrix().mul(transform);
        return Track.reportingFrame(frame, () -> new Instance(object, moved, material));
    }

    /** The instance as it stands at each of its keys; itself if it has no motion. */
    public List<Instance> atKeys() {
        return motion == null
                ? List.of(this)
                : motion.keys().stream().map(key -> at(key.frame())).toList();
    }

    /** The box around the instance at all of its keys, in world space. */
    public Bounds bounds() {
        return motion == null
                ? object.mesh().bounds().transformed(transform)
                : atKeys().stream().map(Instance::bounds).reduce(Bounds.EMPTY, Bounds::union);
    }
}
