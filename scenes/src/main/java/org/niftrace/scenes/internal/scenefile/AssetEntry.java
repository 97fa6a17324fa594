package org.niftrace.scenes.internal.scenefile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.scene.UpAxis;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/**
 * One of a scene file's assets: a file, or a group of other assets. Its files are looked for only if it is used.
 *
 * @param file the geometry file; the model file if the asset has only a model; null for a group
 * @param variant the name of one of the file's material variants
 * @param animation the name or index of the file's animation that plays
 * @param deformation the number of its mesh's skin and morph targets in the scene's {@link RigFile}
 * @param members empty unless it is a group
 * @param merged whether all of its instances are merged into one object
 * @param materials one for each of the mesh's material slots, or empty to keep the file's own
 * @param learnedColors whether an asset that is only a model shows that model's colours
 * @param mipFilter replaces the one that a file of splats declares
 */
record AssetEntry(
        String name,
        JsonValue source,
        @Nullable JsonValue file,
        UpAxis up,
        @Nullable String variant,
        @Nullable String animation,
        @Nullable JsonValue deformation,
        List<InstanceEntry> members,
        boolean merged,
        List<MaterialEntry> materials,
        Representation representation,
        @Nullable JsonValue model,
        boolean learnedColors,
        @Nullable JsonValue splatNetwork,
        @Nullable Float mipFilter) {
    static AssetEntry read(String name, JsonValue value, Map<String, MaterialEntry> materials) {
        JsonObject keys = SceneKeys.ASSET
                .of(value)
                .notBoth("file", "instances")
                .notBoth("merge", "instances")
                .notBoth("variant", "instances")
                .notBoth("animation", "instances");
        boolean group = keys.optional("instances").isPresent();
        Optional<JsonValue> model = keys.optional("model").map(JsonValue::requireString);
        Representation representation = keys.optional("neural")
                .map(neural -> neural.asBoolean() ? Representation.NEURAL : Representation.EXACT)
                .orElse(Representation.AUTOMATIC);

        if (model.isPresent() && representation == Representation.EXACT) {
            throw value.error("\"model\" contradicts \"neural\": false; remove one of them");
        }
        // A model stands for a whole file, as the train command reads it.
        boolean merged = keys.optional("merge").map(JsonValue::asBoolean).orElse(false) || group || model.isPresent();
        return new AssetEntry(
                name,
                value,
                group
                        ? null
                        : keys.optional("file")
                                .or(() -> model)
                                .orElseGet(() -> keys.required("file"))
                                .requireString(),
                keys.optional("up")
                        .map(axis -> axis.checked(() -> UpAxis.parse(axis.asString())))
                        .orElse(UpAxis.Y),
                keys.optional("variant").map(JsonValue::asString).orElse(null),
                keys.optional("animation").map(JsonValue::asNameOrIndex).orElse(null),
                keys.optional("deformation").orElse(null),
                notEmpty(keys, "instances", member -> InstanceEntry.read(member, materials)),
                merged,
                notEmpty(keys, "materials", slot -> slot.asNameIn(materials, "material")),
                representation,
                model.orElse(null),
                keys.optional("learnedColors")
                        .map(JsonValue::asBoolean)
                        .orElse(keys.optional("materials").isEmpty()),
                keys.optional("splatNetwork").map(JsonValue::requireString).orElse(null),
                keys.optional("mipFilter").map(AssetEntry::mipFilterOf).orElse(null));
    }

    private static float mipFilterOf(JsonValue value) {
        float variance = value.asFloat();
        if (variance < 0 || variance > Splats.MAX_MIP_FILTER) {
            throw value.error("the mip filter must be from 0 to " + Splats.MAX_MIP_FILTER);
        }
        return variance;
    }

    private static <T> List<T> notEmpty(JsonObject keys, String key, Function<JsonValue, T> reader) {
        List<T> items = keys.listedLazily(key, reader);
        if (items.isEmpty() && keys.optional(key).isPresent()) {
            throw keys.required(key).error("the list is empty");
        }
        return items;
    }
}
