package org.niftrace.formats.internal.gltf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Quaterniond;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.scene.Track;

/** The file's nodes as the animation moves and hides them. KHR_node_visibility applies without an animation too. */
final class AnimatedNodes {
    static final List<String> VISIBLE = List.of("extensions", Extensions.NODE_VISIBILITY, "visible");

    final NodeTree tree;
    final Animation animation;

    private final Map<Entry, Node> nodes = new HashMap<>();

    AnimatedNodes(NodeTree tree, Animation animation) {
        this.tree = tree;
        this.animation = animation;
    }

    Node of(Entry entry) {
        Node node = nodes.get(entry);
        if (node == null) {
            node = create(entry, tree.parentOf(entry).map(this::of).orElse(null));
            nodes.put(entry, node);
        }
        return node;
    }

    Matrix4dc toWorld(Entry entry, double seconds) {
        return of(entry).moves() ? of(entry).toWorld(seconds) : tree.toWorld(entry);
    }

    /** Whether a node's mesh or light can ever be seen. */
    boolean mayShow(Entry entry) {
        Node node = of(entry);
        return node.changes() || (node.isVisible(0) && Node.leavesVolume(tree.toWorld(entry)));
    }

    /** Samples a camera or a light, given with the node that holds it; empty if neither is animated. */
    <T> Optional<Track<T>> sample(Entry holder, Entry held, DoubleFunction<T> valueAt) {
        Node node = of(holder);
        return node.changes() || animation.changes(held)
                ? Optional.of(animation.sample(
                        seconds -> List.of(
                                node.toWorld(seconds), node.isVisible(seconds), animation.stateOf(held, seconds)),
                        valueAt))
                : Optional.empty();
    }

    private Node create(Entry entry, @Nullable Node parent) {
        boolean hidden = entry.extension(Extensions.NODE_VISIBILITY)
                .flatMap(found -> found.optional("visible"))
                .filter(visible -> !visible.asBoolean())
                .isPresent();
        Curve visibility = animation.curveOf(entry, VISIBLE).orElse(hidden ? Curve.constant(0) : null);
        if (Stream.of("translation", "rotation", "scale")
                .allMatch(key -> animation.curveOf(entry, List.of(key)).isEmpty())) {
            return new Node(parent, NodeTree.toParent(entry), null, visibility);
        }
        // The specification forbids a matrix on an animated node, but exporters write one. Its parts are the defaults.
        Matrix4d stored = NodeTree.toParent(entry);
        Vector3d scale = stored.getScale(new Vector3d()).mul(Math.copySign(1, stored.determinant3x3()), 1, 1);
        Quaterniond rotation = Node.leavesVolume(stored)
                ? stored.scale(new Vector3d(1).div(scale), new Matrix4d()).getUnnormalizedRotation(new Quaterniond())
                : new Quaterniond();
        Node.Motion motion = entry.value()
                .checked(() -> new Node.Motion(
                        curveOf(entry, "translation", new double[3]),
                        entry.has("matrix")
                                ? curveOf(entry, "rotation", rotation.x, rotation.y, rotation.z, rotation.w)
                                : curveOf(entry, "rotation", entry.numbers("rotation", 0, 0, 0, 1)),
                        entry.has("matrix")
                                ? curveOf(entry, "scale", scale.x, scale.y, scale.z)
                                : curveOf(entry, "scale", entry.numbers("scale", 1, 1, 1))));
        // A translation that stays keeps its doubles, which survey coordinates need.
        Matrix4d fixed = animation.curveOf(entry, List.of("translation")).isPresent()
                ? new Matrix4d()
                : new Matrix4d().translation(stored.getTranslation(new Vector3d()));
        return new Node(parent, fixed, motion, visibility);
    }

    private Curve curveOf(Entry entry, String key, double... stored) {
        return animation.curveOf(entry, List.of(key)).orElseGet(() -> Curve.constant(stored));
    }
}
