package org.niftrace.core.scene;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Poser;
import org.niftrace.core.internal.scene.Placeholder;

/**
 * One placement of an object.
 *
 * @param transform from the object's space to the world; any affine map that can be inverted, mirrors included
 * @param material replaces all of the object's own materials and its vertex colours, unless it is null
 * @param motion an animated pose that is applied after the transform, unless it is null
 * @param rig an imported animation that is applied before the transform, unless it is null
 */
public record Instance(
        SceneObject object,
        Matrix4dc transform,
        @Nullable Material material,
        @Nullable Track<Pose> motion,
        @Nullable Rig rig) {
    /** Bounds and framing look at up to this many frames of a rig, and at fewer where that would pose too many vertices. */
    private static final int MAX_RIG_SAMPLES = 64;

    private static final int MIN_RIG_SAMPLES = 5;
    private static final int SAMPLED_VERTICES = 1 << 21;

    public Instance {
        transform = transform instanceof CheckedTransform ? transform : new CheckedTransform(transform);
        if (rig instanceof InstanceRig own) {
            own.requireFits(object);
            rig = material == null ? own : own.withoutMaterials();
        } else {
            Checks.require(rig == null, "a rig must come from a loaded file");
        }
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

    /** An instance without a rig. */
    public Instance(
            SceneObject object, Matrix4dc transform, @Nullable Material material, @Nullable Track<Pose> motion) {
        this(object, transform, material, motion, null);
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
        return new Instance(object, transform, material, motion, rig);
    }

    public Instance withTransform(Matrix4dc transform) {
        return new Instance(object, transform, material, motion, rig);
    }

    public Instance withMaterial(@Nullable Material material) {
        return new Instance(object, transform, material, motion, rig);
    }

    public Instance withMotion(Track<Pose> motion) {
        return new Instance(object, transform, material, motion, rig);
    }

    public Instance withRig(@Nullable Rig rig) {
        return new Instance(object, transform, material, motion, rig);
    }

    /** Whether it has a motion or a rig. */
    public boolean isAnimated() {
        return motion != null || rig != null;
    }

    /** The instance as it stands at a frame, without motion or rig. One that is hidden there has an object that shows nothing. */
    public Instance at(int frame) {
        return isAnimated() ? new Poser().at(this, frame) : this;
    }

    /** The instance as it stands at each of its keys, and at frames spread over its rig's animation; itself if it is not animated. */
    public List<Instance> atKeys() {
        if (!isAnimated()) {
            return List.of(this);
        }
        IntStream keys =
                motion == null ? IntStream.empty() : motion.keys().stream().mapToInt(Track.Key::frame);
        IntStream frames = rig instanceof InstanceRig own ? sampledFrames(own, keys.toArray()) : keys;
        return frames.mapToObj(this::at)
                .filter(still -> !still.equals(Placeholder.INSTANCE))
                .toList();
    }

    /** The box around the instance in all the states of {@link #atKeys}, in world space. */
    public Bounds bounds() {
        return isAnimated()
                ? atKeys().stream().map(Instance::bounds).reduce(Bounds.EMPTY, Bounds::union)
                : object.mesh().bounds().transformed(transform);
    }

    private IntStream sampledFrames(InstanceRig own, int[] keys) {
        int count = own.deforms()
                ? Scalars.clamp(SAMPLED_VERTICES / object.mesh().vertexCount(), MIN_RIG_SAMPLES, MAX_RIG_SAMPLES)
                : MAX_RIG_SAMPLES;
        return IntStream.concat(
                        IntStream.range(0, count).map(sample -> sample * own.lastFrame() / (count - 1)),
                        IntStream.range(0, keys.length == 0 ? 0 : count)
                                .map(sample -> keys[sample * (keys.length - 1) / (count - 1)]))
                .sorted()
                .distinct();
    }
}
