package org.niftrace.cli.internal.view;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The fields of a request. One that is not valid gives an {@link IllegalArgumentException} that names it. */
final class Form {
    private final Map<String, String> fields = new HashMap<>();

    /** Takes text such as {@code a=1&b=2}. */
    Form(String encoded) {
        for (String field : encoded.split("&", -1)) {
            String[] parts = field.split("=", 2);
            if (parts.length == 2) {
                fields.put(
                        URLDecoder.decode(parts[0], StandardCharsets.UTF_8),
                        URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
            }
        }
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    String text(String name) {
        return Optional.ofNullable(fields.get(name))
                .orElseThrow(() -> new IllegalArgumentException(name + " is missing"));
    }

    double number(String name, double min, double max, double byDefault) {
        double value = has(name) ? Double.parseDouble(text(name)) : byDefault;
        if (has(name) && !(value >= min && value <= max)) {
            throw new IllegalArgumentException(name + " must be from " + min + " to " + max);
        }
        return value;
    }

    int whole(String name, int min, int max, int byDefault) {
        return (int) number(name, min, max, byDefault);
    }

    boolean isOn(String name, boolean byDefault) {
        return has(name) ? Boolean.parseBoolean(text(name)) : byDefault;
    }

    <T extends Enum<T>> T constant(String name, T byDefault) {
        return has(name)
                ? Enum.valueOf(byDefault.getDeclaringClass(), text(name).toUpperCase(Locale.ROOT))
                : byDefault;
    }
}
