package org.niftrace.scenes.internal.scenefile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.joml.Vector3dc;
import org.niftrace.core.image.Rgb;

/** The members of one object that is being written, in order. Those that have their default are left out. */
final class Members {
    private final Map<String, Object> values = new LinkedHashMap<>();

    /** Those that were left out too. */
    private final Map<String, Object> all = new LinkedHashMap<>();

    Members put(String key, Object value) {
        values.put(key, plain(value));
        all.put(key, plain(value));
        return this;
    }

    Members put(String key, Object value, Object byDefault) {
        all.put(key, plain(value));
        return plain(value).equals(plain(byDefault)) ? this : put(key, value);
    }

    /** Adds what differs in the second of two objects of one kind. */
    Members putChanges(Members before, Members after) {
        after.all.forEach((key, value) -> put(key, value, before.all.getOrDefault(key, "")));
        return this;
    }

    Members putAll(Members others) {
        others.values.forEach(this::put);
        return this;
    }

    Map<String, Object> toMap() {
        return values;
    }

    private static Object plain(Object value) {
        if (value instanceof Members members) {
            return members.values;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(Members::plain).toList();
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
