package org.niftrace.tests;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.joml.Matrix4d;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;

/** Skins and animations for the tests' meshes. */
final class Rigs {
    static final int LAST_FRAME = 4;

    private Rigs() {}

    /** Above Y = 0 the mesh turns about Z, from no turn at frame 0 to the whole at the last. The skin blends over a height. */
    static Instance bending(SceneObject object, double degrees, float blendHeight) {
        Mesh mesh = object.mesh();
        VertexLists.Builder skin = new VertexLists.Builder(1);
        VertexLists.Builder morphs = new VertexLists.Builder(3);
        for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
            float upper = Scalars.clamp(mesh.position(vertex, 1) / blendHeight + 0.5f, 0, 1);
            skin.add(0, 1 - upper);
            skin.add(1, upper);
            skin.endVertex();
            morphs.endVertex();
        }
        double half = Math.toRadians(degrees) / 2;
        Node root = new Node(null, new Matrix4d());
        Node.Motion turn = new Node.Motion(
                Curve.constant(0, 0, 0),
                curve(Curve.Interpolation.LINEAR, 0, 0, 0, 1, 0, 0, (float) Math.sin(half), (float) Math.cos(half)),
                Curve.constant(1, 1, 1));
        List<InstanceRig.Joint> joints = List.of(
                new InstanceRig.Joint(root, new Matrix4d()),
                new InstanceRig.Joint(new Node(root, new Matrix4d(), turn, null), new Matrix4d()));
        Mesh skinned = MeshInternals.get().withDeformation(mesh, new Deformation(skin.build(), morphs.build()));
        return Instance.of(SceneObject.of(object.name(), skinned, object.materials())
                        .withRepresentation(object.representation()))
                .withRig(new InstanceRig(root, joints, List.of(), new TreeMap<>(), LAST_FRAME, LAST_FRAME));
    }

    /** Hidden until the last frame. */
    static Instance appearing(Instance instance) {
        Node node = new Node(null, new Matrix4d(), null, curve(Curve.Interpolation.STEP, 0, 1));
        return instance.withRig(new InstanceRig(node, List.of(), List.of(), new TreeMap<>(), LAST_FRAME, LAST_FRAME));
    }

    /** It has another material from frame 2 on. */
    static Instance changing(Instance instance, Material later) {
        NavigableMap<Integer, List<Material>> materials =
                new TreeMap<>(Map.of(0, instance.object().materials(), 2, List.of(later)));
        return instance.withRig(new InstanceRig(
                new Node(null, new Matrix4d()), List.of(), List.of(), materials, LAST_FRAME, LAST_FRAME));
    }

    private static Curve curve(Curve.Interpolation interpolation, float... values) {
        return new Curve(new float[] {0, 1}, values, values.length / 2, interpolation);
    }
}
