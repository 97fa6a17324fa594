package org.niftrace.engine.internal.options;

import java.util.EnumSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.niftrace.core.internal.Checks;

/**
 * One option of a frame. Its text form serves the command line, the render key, and jobs sent to a cluster.
 *
 * @param name its flag without the dashes, and its entry in a render key
 * @param label how its value is written, for the help; empty for a switch
 * @param help its help text; empty if it has no command-line flag
 * @param parser throws a {@link NumberFormatException} for text of another form
 * @param check throws an {@link IllegalArgumentException} for a value out of range
 */
public record Option<T>(
        String name,
        T byDefault,
        String label,
        String help,
        Function<String, T> parser,
        Function<T, String> printer,
        Consumer<T> check) {
    static Option<Integer> integer(String name, String subject, int byDefault, int min, int max) {
        return of(name, byDefault, "N", Integer::valueOf, String::valueOf)
                .checking(value -> Checks.inRange(subject, value, min, max));
    }

    static <T> Option<T> of(
            String name, T byDefault, String label, Function<String, T> parser, Function<T, String> printer) {
        return new Option<>(name, byDefault, label, "", parser, printer, value -> {});
    }

    Option<T> checking(Consumer<T> check) {
        return new Option<>(name, byDefault, label, help, parser, printer, check);
    }

    Option<T> flag(String help) {
        return new Option<>(name, byDefault, label, help, parser, printer, check);
    }

    T parse(String text) {
        try {
            return parser.apply(text);
        } catch (NumberFormatException malformed) {
            String form = switch (label) {
                case "N" -> "be a whole number";
                case "X", "S" -> "be a number";
                case "LIST" -> "list any of " + AovLayer.labels(EnumSet.allOf(AovLayer.class));
                case "WxH" -> "look like 1280x720";
                default -> "look like " + label;
            };
            throw new IllegalArgumentException("--" + name + " must " + form + ", not '" + text + "'", malformed);
        }
    }
}
