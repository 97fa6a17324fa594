package org.niftrace.scenes.internal.scenefile;

import org.joml.Vector3d;
import org.niftrace.core.scene.Camera;
import org.niftrace.scenes.internal.json.JsonObject;
import org.niftrace.scenes.internal.json.JsonValue;

/** Reads one of a scene file's cameras. */
final class CameraEntry {
    private static final double DEFAULT_FOV = 40;

    private CameraEntry() {}

    static Camera read(JsonValue value) {
        JsonObject keys = SceneKeys.CAMERA.of(value).notBoth("fov", "height");
        Vector3d position = keys.required("position").asVector();
        Vector3d target = keys.required("target").asVector();
        Vector3d up = keys.optional("up").map(JsonValue::asVector).orElse(new Vector3d(0, 1, 0));
        double fov = keys.optional("fov").map(JsonValue::asDouble).orElse(DEFAULT_FOV);
        return value.checked(() -> keys.optional("height")
                        .map(height -> Camera.orthographic(position, target, up, height.asDouble()))
                        .orElseGet(() -> Camera.perspective(position, target, up, fov)))
                .withName(keys.optional("name").map(JsonValue::asString).orElse(""));
    }
}
