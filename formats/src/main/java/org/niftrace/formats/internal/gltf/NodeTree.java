package org.niftrace.formats.internal.gltf;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Quaterniond;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.formats.internal.json.JsonValue;

/** Checks that the nodes form trees, and finds each node's world transform. */
final class NodeTree {
    static final int MAX_DEPTH = 1000;

    private static final double[] IDENTITY = new Matrix4d().get(new double[16]);

    private final Document document;
    private final Map<Entry, Matrix4dc> toWorld = new HashMap<>();
    private final Map<Entry, Entry> parents = new HashMap<>();
    private final List<Entry> roots;

    NodeTree(Document document) {
        this.document = document;
        List<Entry> nodes = document.list("nodes");

        for (Entry node : nodes) {
            for (JsonValue child : node.array("children")) {
                // With two parents allowed, a few dozen nodes could stand for billions.
                if (parents.put(document.get("nodes", child), node) != null) {
                    throw child.error(
                            "node " + Entry.nonNegativeInt(child) + " has two parents, or is part of a cycle");
                }
            }
        }
        roots = nodes.stream().filter(node -> !parents.containsKey(node)).toList();
        roots.forEach(root -> place(root, new Matrix4d(), 1));
        for (Entry node : nodes) {
            if (!toWorld.containsKey(node)) {
                throw node.error("the node's ancestors form a cycle");
            }
        }
    }

    /** Scales, then rotates by a quaternion of any length, then moves. */
    static Matrix4d compose(Vector3dc translation, Quaterniond rotation, Vector3dc scale) {
        Quaterniond unit = rotation.lengthSquared() > 0 ? rotation.normalize() : new Quaterniond();
        return new Matrix4d().translationRotateScale(translation, unit, scale);
    }

    Optional<Entry> parentOf(Entry node) {
        return Optional.ofNullable(parents.get(node));
    }

    Matrix4dc toWorld(Entry node) {
        return Objects.requireNonNull(toWorld.get(node));
    }

    /** The nodes of the default scene, or else of the first, or else all; parents come before their children. */
    List<Entry> shown() {
        List<Entry> tops = document.find("scenes", document.root, "scene")
                .or(() -> document.list("scenes").stream().findFirst())
                .map(scene -> nodesIn(scene, "nodes"))
                .orElse(roots);
        Set<Entry> shown = new LinkedHashSet<>();
        tops.forEach(node -> collect(node, shown));
        return List.copyOf(shown);
    }

    private void collect(Entry node, Set<Entry> shown) {
        if (shown.add(node)) {
            for (Entry child : nodesIn(node, "children")) {
                collect(child, shown);
            }
        }
    }

    private void place(Entry node, Matrix4dc parentToWorld, int depth) {
        if (depth > MAX_DEPTH) {
            throw node.error("nodes are nested more than " + MAX_DEPTH + " deep");
        }
        Matrix4d transform = parentToWorld.mul(toParent(node), new Matrix4d());
        toWorld.put(node, transform);
        for (Entry child : nodesIn(node, "children")) {
            place(child, transform, depth + 1);
        }
    }

    private List<Entry> nodesIn(Entry owner, String key) {
        return owner.array(key).stream()
                .map(index -> document.get("nodes", index))
                .toList();
    }

    static Matrix4d toParent(Entry node) {
        if (node.has("matrix")) {
            // The last row is constant by definition, but exporters leave rounding errors in it.
            return new Matrix4d()
                    .set(node.numbers("matrix", IDENTITY))
                    .m03(0)
                    .m13(0)
                    .m23(0)
                    .m33(1)
                    .determineProperties();
        }
        double[] rotation = node.numbers("rotation", 0, 0, 0, 1);
        return compose(
                new Vector3d(node.numbers("translation", 0, 0, 0)),
                new Quaterniond(rotation[0], rotation[1], rotation[2], rotation[3]),
                new Vector3d(node.numbers("scale", 1, 1, 1)));
    }
}
