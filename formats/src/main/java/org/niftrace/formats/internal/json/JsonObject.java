package org.niftrace.formats.internal.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.niftrace.core.internal.ComputedList;

/** Values by their keys, in the order of the file. */
public final class JsonObject {
    private final JsonPlace place;
    private final Map<String, JsonValue> members;

    JsonObject(JsonPlace place, Map<String, JsonValue> members) {
        this.place = place;
        this.members = members;
    }

    /** Refuses any other key, and suggests the nearest of these. */
    public JsonObject allowing(List<String> known) {
        members.forEach((key, value) -> {
            if (!known.contains(key)) {
                throw value.error("unknown key" + Suggestions.forName(key, known));
            }
        });
        return this;
    }

    public Optional<JsonValue> optional(String key) {
        return Optional.ofNullable(members.get(key));
    }

    public JsonValue required(String key) {
        return optional(key).orElseThrow(() -> place.error("the key \"" + key + "\" is missing"));
    }

    /** Reads each item of the array under {@code key}. Without that key, there are none. */
    public <T> List<T> listed(String key, Function<JsonValue, T> reader) {
        return optional(key).map(JsonValue::asArray).orElse(List.of()).stream()
                .map(reader)
                .toList();
    }

    /** As {@link #listed}, but it keeps nothing: each item is read now, to check it, and again whenever it is used. */
    public <T> List<T> listedLazily(String key, Function<JsonValue, T> reader) {
        List<JsonValue> items = optional(key).map(JsonValue::asArray).orElse(List.of());
        List<T> values = new ComputedList<>(items.size(), index -> reader.apply(items.get(index)));
        values.forEach(checked -> {});
        return values;
    }

    /** This object's members, with the other's as defaults. */
    public JsonObject over(JsonObject other) {
        Map<String, JsonValue> all = new LinkedHashMap<>(other.members);
        all.putAll(members);
        return new JsonObject(place, all);
    }

    public JsonObject without(List<String> keys) {
        Map<String, JsonValue> rest = new LinkedHashMap<>(members);
        keys.forEach(rest::remove);
        return new JsonObject(place, rest);
    }

    /** Refuses an object that has both keys. */
    public JsonObject notBoth(String first, String second) {
        if (members.containsKey(first) && members.containsKey(second)) {
            throw place.error("give either \"" + first + "\" or \"" + second + "\", not both");
        }
        return this;
    }

    /** Reads each member of the object under {@code key}, given its name. Without that key, there are none. */
    public <T> Map<String, T> named(String key, BiFunction<String, JsonValue, T> reader) {
        Map<String, T> values = new LinkedHashMap<>();
        optional(key)
                .ifPresent(table ->
                        table.asObject().members.forEach((name, value) -> values.put(name, reader.apply(name, value))));
        return values;
    }
}
