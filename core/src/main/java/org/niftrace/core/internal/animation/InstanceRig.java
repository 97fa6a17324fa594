package org.niftrace.core.internal.animation;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.floats.FloatList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Matrix4f;
import org.joml.Matrix4x3f;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.Placeholder;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Rig;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;

/**
 * All that an imported animation changes about one instance.
 *
 * @param node places and hides the instance
 * @param joints empty unless its mesh has a moving skin
 * @param morphWeights one for each morph target; empty unless its mesh deforms
 * @param materials by the frame from which they replace those of its object; empty if they never change
 * @param fps frames per second, which turns frames into the curves' times
 */
public record InstanceRig(
        Node node,
        List<Joint> joints,
        List<Curve> morphWeights,
        NavigableMap<Integer, List<Material>> materials,
        double fps,
        int lastFrame)
        implements Rig {
    /** A joint of a skin, with the transform from the rest pose to its own space. */
    public record Joint(Node node, Matrix4dc inverseBind) {}

    public InstanceRig {
        Checks.require(fps > 0 && Double.isFinite(fps), "the frames per second must be above 0");
        Checks.inRange("the last frame", lastFrame, 0, Track.LAST_FRAME);
        Checks.require(materials.isEmpty() || materials.firstKey() == 0, "changing materials must start at frame 0");
    }

    /** The rig of an instance, if it has one. */
    public static Optional<InstanceRig> of(Instance instance) {
        return Optional.ofNullable((InstanceRig) instance.rig());
    }

    public boolean deforms() {
        return !joints.isEmpty() || !morphWeights.isEmpty();
    }

    public InstanceRig withNode(Node other) {
        return new InstanceRig(other, joints, morphWeights, materials, fps, lastFrame);
    }

    /** With each of its materials changed. */
    public InstanceRig withMaterials(UnaryOperator<Material> change) {
        NavigableMap<Integer, List<Material>> changed = new TreeMap<>();
        materials.forEach(
                (frame, slots) -> changed.put(frame, slots.stream().map(change).toList()));
        return materials.isEmpty() ? this : new InstanceRig(node, joints, morphWeights, changed, fps, lastFrame);
    }

    /** For an instance whose materials have been replaced. */
    public InstanceRig withoutMaterials() {
        return materials.isEmpty()
                ? this
                : new InstanceRig(node, joints, morphWeights, Collections.emptyNavigableMap(), fps, lastFrame);
    }

    /** Throws an {@link IllegalArgumentException} unless it can pose this object. */
    public void requireFits(SceneObject object) {
        Deformation deformation = MeshInternals.get().deformationOf(object.mesh());
        Checks.require(
                !deforms() || (deformation != null && deformation.isPosedBy(joints.size(), morphWeights.size())),
                object.name() + " lacks the skin or the morph targets that its animation moves");
        Checks.require(
                materials.isEmpty() || object.hasTriangles(),
                object.name() + " has no triangles, so its materials cannot be animated");
    }

    /** The instance as it stands at a frame, with no rig. Its own transform is applied after the rig's. */
    public Instance apply(Instance still, double frame, Poser poser) {
        double seconds = frame / fps;
        Matrix4d transform = still.transform().mul(node.toWorld(seconds), new Matrix4d());
        if (!node.isVisible(seconds) || !Node.leavesVolume(transform)) {
            return Placeholder.INSTANCE;
        }
        SceneObject object = still.object();
        MeshPose pose = null;
        if (deforms()) {
            // The instance takes the skin's travel, so that the vertices stay near the origin, where floats are
            // precise.
            Vector3d travel = joints.isEmpty()
                    ? new Vector3d()
                    : toWorld(joints.get(0), seconds)
                            .transformPosition(object.mesh().bounds().center());
            transform.translate(travel);
            pose = poseAt(seconds, travel.negate());
        }
        List<Material> shown = materials.isEmpty()
                ? object.materials()
                : Objects.requireNonNull(materials.floorEntry((int) Math.max(0, Math.round(frame))))
                        .getValue();
        return new Instance(poser.objectOf(object, pose, shown), transform, still.material());
    }

    private MeshPose poseAt(double seconds, Vector3dc offset) {
        float[] matrices = new float[joints.size() * MeshPose.MATRIX_SIZE];
        for (int joint = 0; joint < joints.size(); joint++) {
            Matrix4f narrowed = new Matrix4f(toWorld(joints.get(joint), seconds).translateLocal(offset));
            new Matrix4x3f().set(narrowed).get(matrices, joint * MeshPose.MATRIX_SIZE);
        }
        FloatList weights = new FloatArrayList(morphWeights.size());
        morphWeights.forEach(curve -> weights.add((float) curve.at(seconds)[0]));
        return new MeshPose(FloatArrayList.wrap(matrices), new Vector3f().set(offset), weights);
    }

    private static Matrix4d toWorld(Joint joint, double seconds) {
        return joint.node.toWorld(seconds).mul(joint.inverseBind);
    }
}
