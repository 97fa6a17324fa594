package org.niftrace.formats.internal.gltf;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Quaterniond;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.SceneObject;

/** Where a node's mesh stands: once at the node, or once for each element of EXT_mesh_gpu_instancing. */
final class GltfInstances {
    private final int count;
    private final Matrix4dc toWorld;
    private final Optional<Accessor> translations;
    private final Optional<Accessor> rotations;
    private final Optional<Accessor> scales;

    GltfInstances(Entry node, NodeTree nodes, Accessors accessors) {
        // A skin's joints have put the vertices into world space already.
        toWorld = node.has("skin") ? new Matrix4d() : nodes.toWorld(node);
        Optional<Entry> attributes = node.extension(Extensions.INSTANCING).flatMap(found -> found.child("attributes"));
        translations = attributes.flatMap(found -> accessors.find(found, "TRANSLATION"));
        rotations = attributes.flatMap(found -> accessors.find(found, "ROTATION"));
        scales = attributes.flatMap(found -> accessors.find(found, "SCALE"));
        count = Stream.of(translations, rotations, scales)
                .flatMap(Optional::stream)
                .mapToInt(Accessor::count)
                .max()
                .orElse(1);
        translations.ifPresent(found -> found.require(count, 3));
        rotations.ifPresent(found -> found.require(count, 4));
        scales.ifPresent(found -> found.require(count, 3));
    }

    int count() {
        return count;
    }

    /** The instances of the node's object, without those that are scaled to zero. */
    List<Instance> place(SceneObject object, @Nullable InstanceRig rig) {
        Stream<Matrix4d> toNodes = IntStream.range(0, count).mapToObj(this::toNode);
        if (rig == null) {
            return toNodes.map(toNode -> toWorld.mul(toNode, new Matrix4d()))
                    .filter(Node::leavesVolume)
                    .map(transform -> Instance.of(object, transform))
                    .toList();
        }
        return toNodes.filter(Node::leavesVolume)
                .map(toNode -> Instance.of(object).withRig(rig.withNode(new Node(rig.node(), toNode))))
                .toList();
    }

    private Matrix4d toNode(int element) {
        return NodeTree.compose(
                translations.map(found -> found.vector(element)).orElseGet(Vector3d::new),
                rotations.map(found -> found.quaternion(element)).orElseGet(Quaterniond::new),
                scales.map(found -> found.vector(element)).orElseGet(() -> new Vector3d(1)));
    }
}
