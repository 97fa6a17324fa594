package org.niftrace.formats.internal.assimp;

import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.lwjgl.assimp.AICamera;
import org.lwjgl.assimp.AIColor3D;
import org.lwjgl.assimp.AILight;
import org.lwjgl.assimp.AIMetaData;
import org.lwjgl.assimp.AIMetaDataEntry;
import org.lwjgl.assimp.AINode;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIVector3D;
import org.lwjgl.assimp.Assimp;

/** Flattens Assimp's node tree into glTF nodes in world space, with their meshes, cameras and lights. */
final class NodeTranslator {
    private static final double METRES_PER_CENTIMETRE = 0.01;
    private static final double DEFAULT_FOV = Math.toRadians(40);

    private final AIScene scene;
    private final boolean isFbx;
    private final GlbBuilder result;
    private final MeshTranslator meshes;
    private final Map<String, Matrix4dc> toWorldByName = new HashMap<>();

    NodeTranslator(AIScene scene, String extension, GlbBuilder result) {
        this.scene = scene;
        this.result = result;
        isFbx = extension.equals("fbx");
        meshes = new MeshTranslator(scene,  result);
    }

    void translate() {
        // Assimp's root turns the file's up axis to Y and scales COLLADA to metres, but leaves FBX in its own unit.
        Matrix4d units = new Matrix4d().scale(isFbx ? METRES_PER_CENTIMETRE * centimetresPerUnit() : 1);
        Deque<Placed> waiting = new ArrayDeque<>(List.of(new Placed(Objects.requireNonNull(scene.mRootNode()), units)));
        while (!waiting.isEmpty()) {
            Placed next = waiting.remove();
            Matrix4d toWorld =
                    next.parentToWorld().mul(Natives.matrix(next.node().mTransformation()), new Matrix4d());
            String name = Natives.text(next.node().mName());
            toWorldByName.putIfAbsent(name, toWorld);
            IntBuffer parts = next.node().mMeshes();
            if (parts != null) {
                int mesh = meshes.meshOf(IntStream.range(0, parts.remaining())
                        .mapToObj(parts::get)
                        .toList());
                addNode( name, toWorld, "mesh", mesh);
            }
            Natives.list(next.node().mChildren(), AINode::create)
                    .forEach(child -> waiting.add(new Placed(child, toWorld)));
        }
        Natives.list(scene.mCameras(), AICamera::create).forEach(this::addCamera);
        Natives.list(scene.mLights(), AILight::create).forEach(this::addLight);
        if (scene.mNumAnimations() > 0) {
            result.addUnsupported("animations");
        }
    }

    private double centimetresPerUnit() {
        AIMetaData settings = scene.mMetaData();
        for (int index = 0; settings != null && index < settings.mNumProperties(); index++) {
            AIMetaDataEntry value = settings.mValues().get(index);
            if (settings.mKeys().get(index).dataString().equals("UnitScaleFactor")
                    && value.mType() == Assimp.AI_FLOAT) {
                return value.mData(Float.BYTES).getFloat(0);
            }
        }
        return 1;
    }

    private void addCamera(AICamera camera) {
        double aspect = camera.mAspect() > 0 ? camera.mAspect() : 1;
        // Assimp gives half the angle for FBX, and the whole for COLLADA.
        double halfAngle = isFbx ? camera.mHorizontalFOV() : camera.mHorizontalFOV() / 2;
        double fov =
                halfAngle > 0 && halfAngle < Math.PI / 2 ? 2 * Math.atan(Math.tan(halfAngle) / aspect) : DEFAULT_FOV;
        int index = result.add("cameras", Map.of("type", "perspective", "perspective", Map.of("yfov", fov)));
        String name = Natives.text(camera.mName());
        addNode(name, orientedFrame(name, camera.mPosition(), camera.mLookAt(), camera.mUp()), "camera", index);
    }

    private void addLight(AILight light) {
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
        int index = result.add(GlbBuilder.LIGHTS, Map.of("type", type, "color", color, "spot", cone));
        String name = Natives.text(light.mName());
        Matrix4d toWorld = orientedFrame(name, light.mPosition(), light.mDirection(), light.mUp());
        addNode(name, toWorld, "extensions", Map.of(GlbBuilder.LIGHTS_EXTENSION, Map.of("light", index)));
    }

    /** A camera or a light belongs to the node of its name. The frame's -Z axis is {@code forward}, as in glTF. */
    private Matrix4d orientedFrame(String name, AIVector3D position, AIVector3D direction, AIVector3D upHint) {
        Vector3d forward = Natives.vector(direction);
        Vector3d up = Natives.vector(upHint);
        Vector3d back = forward.length() > 0 ? forward.negate().normalize() : new Vector3d(0, 0, 1);
        Vector3d top = up.cross(back, new Vector3d()).length() > 0 ? up : new Vector3d(back.y, back.z, -back.x);
        return new Matrix4d(toWorldByName.getOrDefault(name, new Matrix4d()))
                .translate(Natives.vector(position))
                .rotateTowards(back, top);
    }

    private void addNode(String name, Matrix4dc toWorld, String key, Object content) {
        List<Double> matrix = Arrays.stream(toWorld.get(new double[16])).boxed().toList();
        result.add("nodes", Map.of("name", name, "matrix", matrix, key, content));
    }

    private record Placed(AINode node, Matrix4dc parentToWorld) {}
}
