package org.niftrace.formats.internal.assimp;

import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.lwjgl.assimp.AICamera;
import org.lwjgl.assimp.AILight;
import org.lwjgl.assimp.AINode;
import org.lwjgl.assimp.AIScene;

/** Flattens Assimp's node tree into glTF nodes in world space, with their meshes, cameras and lights. */
final class NodeTranslator {
    private final AIScene scene;
    private final Path file;
    private final Origin origin;
    private final GlbBuilder result;
    private final MeshTranslator meshes;
    private final Map<String, List<Matrix4dc>> toWorldByName = new HashMap<>();
    private final Map<String, List<Matrix4dc>> meshesByName = new HashMap<>();

    NodeTranslator(AIScene scene, Path file, GlbBuilder result) {
        this.scene = scene;
        this.file = file;
        this.result = result;
        origin = Origin.of(scene, file);
        meshes = new MeshTranslator(scene, origin, result);
    }

    void translate() throws IOException {
        // Assimp's root turns the file's up axis to Y.
        Matrix4d units = new Matrix4d().scale(origin.metresPerUnit());
        Deque<Placed> waiting = new ArrayDeque<>(List.of(new Placed(Objects.requireNonNull(scene.mRootNode()), units)));
        while (!waiting.isEmpty()) {
            Placed next = waiting.remove();
            Matrix4d toWorld =
                    next.parentToWorld().mul(Natives.matrix(next.node().mTransformation()), new Matrix4d());
            String name = Natives.text(next.node().mName());
            IntBuffer parts = next.node().mMeshes();
            // An FBX node holds a mesh or a light, so a mesh of the same name is not the light's.
            (origin.isFbx() && parts != null ? meshesByName : toWorldByName)
                    .computeIfAbsent(name, added -> new ArrayList<>())
                    .add(toWorld);
            if (parts != null) {
                int mesh = meshes.meshOf(IntStream.range(0, parts.remaining())
                        .mapToObj(parts::get)
                        .toList());
                result.addNode(name, toWorld, "mesh", mesh);
            }
            Natives.list(next.node().mChildren(), AINode::create)
                    .forEach(child -> waiting.add(new Placed(child, toWorld)));
        }
        meshesByName.forEach(toWorldByName::putIfAbsent);
        FbxOptics fbx =
                origin.isFbx() && scene.mNumCameras() + scene.mNumLights() > 0 ? FbxOptics.read(file) : FbxOptics.NONE;
        OpticsTranslator optics = new OpticsTranslator(origin, fbx, toWorldByName, result);
        Natives.list(scene.mCameras(), AICamera::create).forEach(optics::addCamera);
        Natives.list(scene.mLights(), AILight::create).forEach(optics::addLight);
        optics.reportAmbiguousNames();
        if (scene.mNumAnimations() > 0) {
            result.addUnsupported("animations");
        }
    }

    private record Placed(AINode node, Matrix4dc parentToWorld) {}
}
