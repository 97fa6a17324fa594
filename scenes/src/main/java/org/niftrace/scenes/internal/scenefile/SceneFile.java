package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.joml.Vector3d;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.scenes.internal.json.JsonObject;
import org.niftrace.scenes.internal.json.JsonReader;
import org.niftrace.scenes.internal.json.JsonValue;

/** Reads a scene file. All of its keys are checked before the first mesh or image is loaded. */
public final class SceneFile {
    private static final int VERSION = 1;
    private static final double DEFAULT_FOV = 40;

    private SceneFile() {}

    public static Scene read(Path file, ProgressListener listener) {
        JsonObject root = JsonReader.read(file).asObject();
        // The version comes first, because it explains the unknown keys of a newer file.
        root.optional("version").ifPresent(SceneFile::checkVersion);
        root.allowing("version", "camera", "environment", "materials", "assets", "instances");

        Scene.Builder scene = Scene.builder();
        root.optional("camera").map(SceneFile::camera).ifPresent(scene::camera);
        Optional<EnvironmentEntry> environment = root.optional("environment").map(EnvironmentEntry::read);
        Map<String, Material> materials = root.named("materials", (name, value) -> MaterialEntry.read(value));
        Map<String, AssetEntry> assets = root.named("assets", AssetEntry::read);
        List<InstanceEntry> instances = root.optional("instances").map(JsonValue::asArray).orElse(List.of()).stream()
                .map(value -> InstanceEntry.read(value, assets, materials))
                .toList();

        AssetLoader loader = new AssetLoader(listener);
        instances.forEach(instance -> loader.locate(instance.asset()));
        environment.map(entry -> entry.load(listener)).ifPresent(scene::environment);
        for (InstanceEntry instance : instances) {
            loader.load(instance.asset()).forEach(part -> scene.add(instance.place(part)));
        }
        return scene.build();
    }

    private static void checkVersion(JsonValue value) {
        double version = value.asDouble();
        if (version > VERSION && version == Math.rint(version)) {
            throw value.error("the file is version " + (long) version + ", but this niftrace reads version " + VERSION
                    + "; update niftrace");
        }
        if (version != VERSION) {
            throw value.error("the version must be " + VERSION);
        }
    }

    private static Camera camera(JsonValue value) {
        JsonObject keys = value.asObject().allowing("position", "target", "up", "fov");
        Vector3d position = keys.required("position").asVector();
        Vector3d target = keys.required("target").asVector();
        Vector3d up = keys.optional("up").map(JsonValue::asVector).orElse(new Vector3d(0, 1, 0));
        double fov = keys.optional("fov").map(JsonValue::asDouble).orElse(DEFAULT_FOV);
        return value.checked(() -> Camera.perspective(position, target, up, fov));
    }
}
