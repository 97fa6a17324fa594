package org.niftrace.scenes.internal.scenefile;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Track;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads and writes one of a scene file's cameras. */
final class CameraEntry {
    private static final double DEFAULT_FOV = 40;
    private static final double DEFAULT_FISHEYE_FOV = 180;
    private static final Vector3dc DEFAULT_UP = new Vector3d(0, 1, 0);

    private CameraEntry() {}

    static Camera read(JsonValue value) {
        JsonObject keys = SceneKeys.CAMERA.of(value);
        return value.checked(() -> Keyframes.read(keys, SceneKeys.CAMERA_KEY, CameraEntry::still)
                .map(Camera::animated)
                .orElseGet(() -> still(keys)));
    }

    static JsonMembers write(Camera camera) {
        boolean ownFocus = camera.keys().map(Track::values).orElse(List.of(camera)).stream()
                .anyMatch(key -> key.focusDistance() != key.position().distance(key.target()));
        Function<Camera, JsonMembers> writer = key -> members(key, camera.name(), ownFocus);
        return camera.keys().map(track -> Keyframes.write(track, writer)).orElseGet(() -> writer.apply(camera));
    }

    private static Camera still(JsonObject keys) {
        keys.notBoth("fov", "height");
        Vector3d position = keys.required("position").asVector();
        Vector3d target = keys.required("target").asVector();
        Vector3d up = keys.optional("up").map(JsonValue::asVector).orElse(new Vector3d(DEFAULT_UP));
        Optional<Double> fov = keys.optional("fov").map(JsonValue::asDouble);
        Camera.Projection projection = keys.optional("projection")
                .map(name -> name.asConstant(Camera.Projection.class, "projection"))
                .orElse(
                        keys.optional("height").isPresent()
                                ? Camera.Projection.ORTHOGRAPHIC
                                : Camera.Projection.PERSPECTIVE);
        refuseUnless(
                projection == Camera.Projection.ORTHOGRAPHIC,
                keys,
                "height",
                "only an orthographic camera has a height");
        refuseUnless(
                projection != Camera.Projection.EQUIRECTANGULAR,
                keys,
                "fov",
                "an equirectangular camera sees all directions");
        Camera camera = switch (projection) {
            case PERSPECTIVE -> Camera.perspective(position, target, up, fov.orElse(DEFAULT_FOV));
            case ORTHOGRAPHIC ->
                Camera.orthographic(
                        position, target, up, keys.required("height").asDouble());
            case EQUIRECTANGULAR -> Camera.equirectangular(position, target, up);
            case FISHEYE -> Camera.fisheye(position, target, up, fov.orElse(DEFAULT_FISHEYE_FOV));
        };
        return withLens(camera, keys)
                .withName(keys.optional("name").map(JsonValue::asString).orElse(""));
    }

    private static Camera withLens(Camera camera, JsonObject keys) {
        Optional<Double> radius = keys.optional("lensRadius").map(JsonValue::asDouble);
        return keys.optional("focusDistance")
                .map(distance -> camera.withLens(radius.orElse(0.0), distance.asDouble()))
                .or(() -> radius.map(camera::withLens))
                .orElse(camera);
    }

    private static void refuseUnless(boolean allowed, JsonObject keys, String key, String reason) {
        if (!allowed && keys.optional(key).isPresent()) {
            throw keys.required(key).error(reason);
        }
    }

    private static JsonMembers members(Camera camera, String name, boolean ownFocus) {
        JsonMembers keys = new JsonMembers()
                .put("name", name, "")
                .put("projection", camera.projection(), Camera.Projection.PERSPECTIVE)
                .put("position", camera.position())
                .put("target", camera.target())
                .put("up", camera.up(), DEFAULT_UP)
                .put("fov", camera.projection() == Camera.Projection.EQUIRECTANGULAR ? 0.0 : camera.fov(), 0.0)
                .put("height", camera.height(), 0.0)
                .put("lensRadius", camera.lensRadius(), 0.0);
        return ownFocus ? keys.put("focusDistance", camera.focusDistance()) : keys;
    }
}
