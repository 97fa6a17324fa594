package org.niftrace.scenes.internal.scenefile;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Representation;
import org.niftrace.scenes.internal.json.JsonObject;
import org.niftrace.scenes.internal.json.JsonValue;

/** One of a scene file's assets. Its files are looked for only if an instance uses it. */
record AssetEntry(
        String name,
        JsonValue file,
        Representation representation,
        @Nullable JsonValue model) {
    static AssetEntry read(String name, JsonValue value) {
        JsonObject keys = value.asObject().allowing("file", "neural", "model");
        Optional<JsonValue> model = keys.optional("model").map(JsonValue::requireString);
        Representation representation = keys.optional("neural")
                .map(neural -> neural.asBoolean() ? Representation.NEURAL : Representation.EXACT)
                .orElse(Representation.AUTOMATIC);
        if (model.isPresent() && keys.optional("file").isEmpty()) {
            throw value.error("a \"model\" without a \"file\" is not supported; name the mesh that it was trained on");
        }
        if (model.isPresent() && representation == Representation.EXACT) {
            throw value.error("\"model\" contradicts \"neural\": false; remove one of them");
        }
        return new AssetEntry(name, keys.required("file").requireString(), representation, model.orElse(null));
    }
}
