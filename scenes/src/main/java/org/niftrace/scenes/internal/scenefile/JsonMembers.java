package org.niftrace.scenes.internal.scenefile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.joml.Vector3dc;
import org.niftrace.core.image.Rgb;

/** The members of a JSON object that is being written, in order. Those at their default are left out. */
final class JsonMembers {
    private final Map<String, Object> values = new LinkedHashMap<>();

    /** Every member, including those left out, for {@link #putChanges}. */
    private final Map<String, Object> all = new LinkedHashMap<>();

    JsonMembers put(String key, Object value) {
        values.put(key, plain(value));
        all.put(key, plain(value));
        return this;
    }

    JsonMembers put(String key, Object value, Object byDefault) {
        all.put(key, plain(value));
        return plain(value).equals(plain(byDefault)) ? this : put(key, value);
    }

    /** Adds the members of {@code after} whose values differ from those of {@code before}. */
    JsonMembers putChanges(JsonMembers before, JsonMembers after) {
        after.all.forEach((key, value) -> put(key, value, before.all.getOrDefault(key, "")));
        return this;
    }

    JsonMembers putAll(JsonMembers others) {
        others.values.forEach(this::put);
        return this;
    }

    Map<String, Object> toMap() {
        return values;
    }

    private static Object plain(Object value) {
        if (value instanceof JsonMembers members) {
            return members.values;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(JsonMembers::plain).toList();
        }
        if (value instanceof Vector3dc vector) {
            return List.of(vector.x(), vector.y(), vector.z());
        }
        if (value instanceof Rgb color) {
            return color.equals(Rgb.gray(color.red()))
                    ? color.red()
                    : List.of(color.red(), color.green(), color.blue());
        }
        return value instanceof Enum<?> constant ? constant.name().toLowerCase(Locale.ROOT) : value;
    }
}
