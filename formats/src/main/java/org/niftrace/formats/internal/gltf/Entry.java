package org.niftrace.formats.internal.gltf;

import java.util.List;
import java.util.Optional;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.formats.internal.json.JsonValue;

/** A JSON object of a glTF file, with getters that take the format's defaults. Equal entries are the same object. */
record Entry(JsonValue value) {
    static int nonNegativeInt(JsonValue value) {
        double number = value.asDouble();
        if (number < 0 || number != (int) number) {
            throw value.error("expected a whole number from 0 to " + Integer.MAX_VALUE);
        }
        return (int) number;
    }

    Optional<JsonValue> optional(String key) {
        return value.asObject().optional(key);
    }

    JsonValue required(String key) {
        return value.asObject().required(key);
    }

    boolean has(String key) {
        return optional(key).isPresent();
    }

    Optional<Entry> child(String key) {
        return optional(key).map(Entry::new);
    }

    Entry requiredChild(String key) {
        return new Entry(required(key));
    }

    Optional<Entry> extension(String name) {
        return child("extensions").flatMap(extensions -> extensions.child(name));
    }

    List<JsonValue> array(String key) {
        return optional(key).map(JsonValue::asArray).orElse(List.of());
    }

    List<Entry> children(String key) {
        return array(key).stream().map(Entry::new).toList();
    }

    int nonNegativeInt(String key) {
        return nonNegativeInt(required(key));
    }

    int nonNegativeInt(String key, int fallback) {
        return optional(key).map(Entry::nonNegativeInt).orElse(fallback);
    }

    float number(String key, float fallback) {
        return optional(key).map(JsonValue::asFloat).orElse(fallback);
    }

    /** A number from 0 to 1. Exporters' rounding overshoots, so one outside is clamped. */
    float fraction(String key, float fallback) {
        return Scalars.clamp(number(key, fallback), 0, 1);
    }

    /** As many numbers as the fallback has. */
    double[] numbers(String key, double... fallback) {
        return has(key) ? required(key).asNumbers(fallback.length) : fallback;
    }

    /** The first three numbers of an array, none below 0. */
    Rgb color(String key, Rgb fallback) {
        if (!has(key)) {
            return fallback;
        }
        List<JsonValue> channels = array(key);
        if (channels.size() < 3) {
            throw required(key).error("a colour needs three numbers");
        }
        return new Rgb(
                Math.max(0, channels.get(0).asFloat()),
                Math.max(0, channels.get(1).asFloat()),
                Math.max(0, channels.get(2).asFloat()));
    }

    String text(String key, String fallback) {
        return optional(key).map(JsonValue::asString).orElse(fallback);
    }

    /** The entry's name, or an empty string. */
    String name() {
        return text("name", "");
    }

    BadInputException error(String problem) {
        return value.error(problem);
    }
}
