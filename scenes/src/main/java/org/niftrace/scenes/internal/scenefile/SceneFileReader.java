package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Scene;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads a scene file. All of its keys are checked before the first mesh or image is loaded. */
public final class SceneFileReader {
    static final int VERSION = 1;

    private SceneFileReader() {}

    public static Scene read(Path file, LoadOptions given, ProgressListener listener) {
        JsonValue document = JsonReader.read(file);
        // The version comes first, because it explains the unknown keys of a newer file.
        document.asObject().optional("version").ifPresent(SceneFileReader::checkVersion);
        JsonObject root = SceneKeys.SCENE.of(document).notBoth("camera", "cameras");
        root.optional("$schema").ifPresent(JsonValue::requireString);

        List<Camera> cameras = root.optional("camera")
                .map(camera -> List.of(CameraEntry.read(camera)))
                .orElseGet(() -> root.listed("cameras", CameraEntry::read));
        List<Light> lights = root.listed("lights", LightEntry::read);
        Optional<EnvironmentEntry> environment = root.optional("environment").map(EnvironmentEntry::read);
        Map<String, MaterialEntry> materials = root.named("materials", MaterialEntry::new);
        Map<String, AssetEntry> assets = root.named("assets", (name, value) -> AssetEntry.read(name, value, materials));
        GroupNesting.check(assets);
        List<InstanceEntry> instances = root.listedLazily("instances", value -> InstanceEntry.read(value, materials));

        Optional<TilingEntry> tiling = root.optional("tiling").map(value -> TilingEntry.read(value, materials));
        Path trimmedTo = root.optional("trimmedTo").map(JsonValue::asFile).orElse(null);
        boolean autoExposure =
                root.optional("autoExposure").map(JsonValue::asBoolean).orElse(false);
        StagingKeys staging = new StagingKeys(root);
        LoadOptions options = root.optional("fps")
                .map(fps -> fps.checked(() -> given.withFps(given.fps().orElse(fps.asDouble()))))
                .orElse(given);
        SceneFileAssets loader = new SceneFileAssets(
                assets, new AssetAnimations(file, options, root.optional("rigs"), materials, listener), listener);
        instances.forEach(loader::locate);
        tiling.ifPresent(entry -> entry.tiles().forEach(tile -> tile.forEach(loader::locate)));
        Environment sky = environment.map(entry -> entry.load(listener)).orElse(Environment.BLACK);
        Scene.Builder scene = loader.place(instances).toBuilder()
                .environment(sky)
                .trimmedTo(trimmedTo)
                .autoExposure(autoExposure);
        lights.forEach(scene::add);
        tiling.ifPresent(entry -> scene.tiling(entry.load(loader, listener)));
        loader.animations.requireUsed();
        return staging.addTo((cameras.isEmpty() ? scene : scene.cameras(cameras)).build());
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
}
