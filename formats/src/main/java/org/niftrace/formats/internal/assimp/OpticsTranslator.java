package org.niftrace.formats.internal.assimp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.lwjgl.assimp.AICamera;
import org.lwjgl.assimp.AIColor3D;
import org.lwjgl.assimp.AILight;
import org.lwjgl.assimp.AIVector3D;
import org.lwjgl.assimp.Assimp;

/** Translates Assimp's cameras and lights, each of which belongs to a node of its name. */
final class OpticsTranslator {
    private static final double DEFAULT_FOV = Math.toRadians(40);

    private final Origin origin;
    private final FbxOptics fbx;
    private final Map<String, List<Matrix4dc>> toWorldByName;
    private final GlbBuilder result;

    // A COLLADA node may be placed several times, and Assimp then repeats what it holds under one name.
    private final Map<String, Integer> placedCameras = new HashMap<>();
    private final Map<String, Integer> placedLights = new HashMap<>();

    OpticsTranslator(Origin origin, FbxOptics fbx, Map<String, List<Matrix4dc>> toWorldByName, GlbBuilder result) {
        this.origin = origin;
        this.fbx = fbx;
        this.toWorldByName = toWorldByName;
        this.result = result;
    }

    void addCamera(AICamera camera) {
        String name = Natives.text(camera.mName());
        Matrix4d toWorld = orientedFrame(name, placedCameras, camera.mPosition(), camera.mLookAt(), camera.mUp());
        double aspect = camera.mAspect() > 0 ? camera.mAspect() : 1;
        Optional<Double> height = !origin.isFbx() && camera.mClipPlaneFar() == ColladaText.ORTHOGRAPHIC_FAR_PLANE
                ? Optional.of(2.0 * camera.mClipPlaneNear())
                : fbx.orthographicHeight(name, aspect);
        // Unlike glTF's, the size is in the node's units.
        double scale = toWorld.getScale(new Vector3d()).y;
        Map<String, ?> entry = height.isPresent()
                ? Map.of("type", "orthographic", "orthographic", Map.of("ymag", scale * height.get() / 2))
                : Map.of("type", "perspective", "perspective", Map.of("yfov", verticalFov(camera, aspect)));
        result.addNode(name, toWorld, "camera", result.add("cameras", entry));
    }

    void addLight(AILight light) {
        String type = switch (light.mType()) {
            case Assimp.aiLightSource_POINT -> "point";
            case Assimp.aiLightSource_SPOT -> "spot";
            case Assimp.aiLightSource_DIRECTIONAL -> "directional";
            default -> "";
        };
        if (type.isEmpty()) {
            result.addUnsupported(
                    light.mType() == Assimp.aiLightSource_AMBIENT ? "ambient lights" : "area and volume lights");
            return;
        }
        // Assimp's angles span the whole cone.
        double outer = Math.max(light.mAngleOuterCone(), light.mAngleInnerCone()) / 2;
        Map<String, ?> cone =
                outer > 0 ? Map.of("innerConeAngle", light.mAngleInnerCone() / 2, "outerConeAngle", outer) : Map.of();
        AIColor3D diffuse = light.mColorDiffuse();
        List<Float> color = List.of(diffuse.r(), diffuse.g(), diffuse.b());
        // Blender's point and spot lights are in watts, spread over the whole sphere.
        double intensity = origin.isBlender() && !type.equals("directional") ? 1 / (4 * Math.PI) : 1;
        int index = result.add(
                GlbBuilder.LIGHTS, Map.of("type", type, "color", color, "intensity", intensity, "spot", cone));
        String name = Natives.text(light.mName());
        Matrix4d toWorld = orientedFrame(name, placedLights, light.mPosition(), light.mDirection(), light.mUp());
        result.addNode(name, toWorld, "extensions", Map.of(GlbBuilder.LIGHTS_EXTENSION, Map.of("light", index)));
    }

    /** Assimp ties each to its node by the name alone. */
    void reportAmbiguousNames() {
        if (Stream.of(placedCameras, placedLights)
                .flatMap(placed -> placed.entrySet().stream())
                .anyMatch(named ->
                        toWorldByName.getOrDefault(named.getKey(), List.of()).size() > named.getValue())) {
            result.addUnsupported("the places of lights and cameras that share their name with another node");
        }
    }

    private double verticalFov(AICamera camera, double aspect) {
        // Assimp gives half the angle for FBX, and the whole for COLLADA.
        double halfAngle = origin.isFbx() ? camera.mHorizontalFOV() : camera.mHorizontalFOV() / 2;
        return halfAngle > 0 && halfAngle < Math.PI / 2 ? 2 * Math.atan(Math.tan(halfAngle) / aspect) : DEFAULT_FOV;
    }

    /** The frame's -Z axis is {@code direction}, as in glTF, or points at the node's target. */
    private Matrix4d orientedFrame(
            String name, Map<String, Integer> placed, AIVector3D position, AIVector3D direction, AIVector3D up) {
        Matrix4d frame = new Matrix4d(toWorld(name, placed.merge(name, 1, Integer::sum) - 1))
                .translate(Natives.vector(position));
        Vector3d eye = frame.getTranslation(new Vector3d());
        return fbx.targetOf(name)
                .filter(toWorldByName::containsKey)
                .map(target -> toWorld(target, 0).getTranslation(new Vector3d()).sub(eye))
                .filter(forward -> forward.length() > 0)
                .map(forward -> turn(
                        new Matrix4d().translate(eye).scale(frame.getScale(new Vector3d()).y),
                        forward,
                        new Vector3d(0, 1, 0)))
                .orElseGet(() -> turn(frame, Natives.vector(direction), Natives.vector(up)));
    }

    private Matrix4dc toWorld(String name, int placement) {
        List<Matrix4dc> placements = toWorldByName.getOrDefault(name, List.of(new Matrix4d()));
        return placements.get(placement % placements.size());
    }

    private static Matrix4d turn(Matrix4d frame, Vector3d forward, Vector3d up) {
        Vector3d back = forward.length() > 0 ? forward.negate().normalize() : new Vector3d(0, 0, 1);
        Vector3d top = up.cross(back, new Vector3d()).length() > 0 ? up : new Vector3d(back.y, back.z, -back.x);
        return frame.rotateTowards(back, top);
    }
}
