package org.niftrace.formats.internal.gltf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.scene.Camera;

/** Reads the cameras that nodes place. Each looks down its node's -Z axis, with +Y up. */
final class Cameras {
    private Cameras() {}

    /** In the order of the file's list. Further placements of a camera come last, so that they shift no index. */
    static List<Camera> read(Document document, AnimatedNodes tree, List<Entry> nodes) {
        List<Entry> holders = nodes.stream()
                .filter(node -> node.has("camera"))
                .filter(node -> tree.of(node).moves() || Node.leavesVolume(tree.toWorld(node, 0)))
                .sorted(Comparator.comparingInt(node -> node.nonNegativeInt("camera")))
                .toList();
        List<Camera> cameras = new ArrayList<>();
        List<Camera> repeats = new ArrayList<>();
        Set<Entry> seen = new HashSet<>();
        for (Entry node : holders) {
            Entry entry = document.get("cameras", node.required("camera"));
            DoubleFunction<Camera> cameraAt = seconds ->
                    entry.value().checked(() -> camera(tree.animation.at(entry, seconds), tree.toWorld(node, seconds)));
            Camera camera =
                    tree.sample(node, entry, cameraAt).map(Camera::animated).orElseGet(() -> cameraAt.apply(0));
            boolean first = seen.add(entry);
            (first ? cameras : repeats)
                    .add(camera.withName(first && !entry.name().isEmpty() ? entry.name() : node.name()));
        }
        cameras.addAll(repeats);
        return cameras;
    }

    private static Camera camera(Entry entry, Matrix4dc placement) {
        Vector3d position = placement.getTranslation(new Vector3d());
        // A camera may hang on a node that an animation scales to zero for a while.
        Matrix4dc toWorld = Node.leavesVolume(placement) ? placement : new Matrix4d();
        Vector3d target =
                toWorld.transformDirection(new Vector3d(0, 0, -1)).normalize().add(position);
        Vector3d up = toWorld.transformDirection(new Vector3d(0, 1, 0)).normalize();
        if (entry.required("type").asString().equals("orthographic")) {
            double halfHeight =
                    entry.requiredChild("orthographic").required("ymag").asDouble();
            return Camera.orthographic(position, target, up, 2 * Math.abs(halfHeight));
        }
        double radians = entry.requiredChild("perspective").required("yfov").asDouble();
        return Camera.perspective(position, target, up, Math.toDegrees(radians));
    }
}
