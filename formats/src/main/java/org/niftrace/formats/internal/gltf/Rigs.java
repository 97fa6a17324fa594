package org.niftrace.formats.internal.gltf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.scene.Material;
import org.niftrace.formats.internal.json.JsonValue;

/** Makes the rigs through which the animation changes the nodes' meshes. */
final class Rigs {
    private final Document document;
    private final Accessors accessors;
    private final AnimatedNodes nodes;
    private final Animation animation;
    private final Map<Entry, List<InstanceRig.Joint>> skins = new HashMap<>();

    Rigs(Document document, Accessors accessors, AnimatedNodes nodes) {
        this.document = document;
        this.accessors = accessors;
        this.nodes = nodes;
        animation = nodes.animation;
    }

    /** Whether the joints or the morph targets of a node's mesh move. */
    boolean deforms(Entry node) {
        return jointsOf(node).stream().anyMatch(joint -> joint.node().moves())
                || IntStream.range(0, targetCount(node))
                        .anyMatch(target -> animatedWeight(node, target).isPresent());
    }

    /** Null if the animation changes nothing about the node's mesh. */
    @Nullable
    InstanceRig of(Entry entry, NavigableMap<Integer, List<Material>> materials) {
        // A skin's joints put the vertices into world space.
        Node node = entry.has("skin") ? nodes.of(entry).withoutTransforms() : nodes.of(entry);
        boolean deforms = deforms(entry);
        if (!deforms && !node.changes() && materials.isEmpty()) {
            return null;
        }
        return new InstanceRig(
                node,
                deforms ? jointsOf(entry) : List.of(),
                deforms ? weightsOf(entry) : List.of(),
                materials,
                animation.fps,
                animation.lastFrame);
    }

    private List<InstanceRig.Joint> jointsOf(Entry node) {
        return document.find("skins", node, "skin")
                .map(found -> skins.computeIfAbsent(found, skin -> {
                    List<JsonValue> joints = skin.array("joints");
                    List<Matrix4d> inverseBinds = Skin.inverseBindMatrices(skin, accessors);
                    return IntStream.range(0, joints.size())
                            .mapToObj(joint -> new InstanceRig.Joint(
                                    nodes.of(document.get("nodes", joints.get(joint))), inverseBinds.get(joint)))
                            .toList();
                }))
                .orElse(List.of());
    }

    private List<Curve> weightsOf(Entry node) {
        List<JsonValue> stored = (node.has(Channels.WEIGHTS) ? node : meshOf(node)).array(Channels.WEIGHTS);
        return IntStream.range(0, targetCount(node))
                .mapToObj(target -> animatedWeight(node, target)
                        .orElseGet(() -> Curve.constant(
                                target < stored.size() ? stored.get(target).asDouble() : 0)))
                .toList();
    }

    /** A node's own weights take the place of its mesh's. */
    private Optional<Curve> animatedWeight(Entry node, int target) {
        return animatedWeightIn(node, target)
                .or(() -> node.has(Channels.WEIGHTS) ? Optional.empty() : animatedWeightIn(meshOf(node), target));
    }

    private Optional<Curve> animatedWeightIn(Entry entry, int target) {
        return animation
                .curveOf(entry, List.of(Channels.WEIGHTS, Integer.toString(target)))
                .or(() -> animation
                        .curveOf(entry, List.of(Channels.WEIGHTS))
                        .filter(all -> target < all.width())
                        .map(all -> all.component(target)));
    }

    private int targetCount(Entry node) {
        return meshOf(node).children("primitives").stream()
                .mapToInt(primitive -> primitive.array("targets").size())
                .max()
                .orElse(0);
    }

    private Entry meshOf(Entry node) {
        return document.get("meshes", node.required("mesh"));
    }
}
