package org.niftrace.formats.internal.gltf;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.scene.Light;
import org.niftrace.formats.internal.text.Quotes;

/** Reads KHR_lights_punctual. A light shines down its node's -Z axis, and its units are taken as they are. */
final class GltfLights {
    private static final float DEFAULT_OUTER_ANGLE = (float) (Math.PI / 4);
    private static final double MAX_CONE_DEGREES = 90;

    private GltfLights() {}

    static List<Light> read(Document document, AnimatedNodes tree, List<Entry> nodes) {
        List<Light> lights = new ArrayList<>();
        for (Entry node : nodes) {
            node.extension(Extensions.LIGHTS)
                    .flatMap(reference -> document.find(Document.LIGHTS, reference, "light"))
                    .flatMap(entry -> at(document, tree, node, entry, 0)
                            .map(first -> tree.sample(
                                            node,
                                            entry,
                                            seconds -> at(document, tree, node, entry, seconds)
                                                    .orElseThrow())
                                    .<Light>map(Light.Animated::new)
                                    .orElse(first)))
                    .ifPresent(lights::add);
        }
        return lights;
    }

    /** A light is black while its node is hidden. */
    private static Optional<Light> at(Document document, AnimatedNodes tree, Entry node, Entry entry, double seconds) {
        Matrix4dc toWorld = tree.toWorld(node, seconds);
        boolean placed = Node.leavesVolume(toWorld);
        boolean shines = placed && tree.of(node).isVisible(seconds);
        Matrix4dc placement = placed ? toWorld : new Matrix4d().translation(toWorld.getTranslation(new Vector3d()));
        return entry.value().checked(() -> light(document, tree.animation.at(entry, seconds), placement, shines));
    }

    private static Optional<Light> light(Document document, Entry entry, Matrix4dc toWorld, boolean shines) {
        Rgb intensity =
                shines ? entry.color("color", Rgb.WHITE).times(Math.max(0, entry.number("intensity", 1))) : Rgb.BLACK;
        Vector3d direction = toWorld.transformDirection(new Vector3d(0, 0, -1)).normalize();
        // Some exporters write 0 for a light without a range.
        double range = entry.number("range", 0) > 0 ? entry.number("range", 0) : Double.POSITIVE_INFINITY;
        Light.Point point = new Light.Point(toWorld.getTranslation(new Vector3d()), intensity, range);
        String type = entry.required("type").asString();
        return switch (type) {
            case "point" -> Optional.of(point);
            case "spot" -> Optional.of(spot(entry.child("spot").orElse(entry), point, direction));
            case "directional" -> Optional.of(new Light.Directional(direction, intensity));
            default -> {
                document.warnUnsupported("lights of the type " + Quotes.quote(type));
                yield Optional.empty();
            }
        };
    }

    private static Light spot(Entry cone, Light.Point source, Vector3dc direction) {
        double outer = Math.min(Math.toDegrees(cone.number("outerConeAngle", DEFAULT_OUTER_ANGLE)), MAX_CONE_DEGREES);
        double inner = Math.min(Math.toDegrees(Math.max(0, cone.number("innerConeAngle", 0))), outer);
        return new Light.Spot(source, direction, inner, outer);
    }
}
