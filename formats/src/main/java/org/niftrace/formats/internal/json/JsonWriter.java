package org.niftrace.formats.internal.json;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Lays out maps, lists, strings, numbers and booleans for people to edit: one material or instance a line. */
public final class JsonWriter {
    /** The document and its members are spread over lines; what lies deeper stays on one. */
    private static final int SPREAD_LEVELS = 2;

    private static final String INDENT = "  ";

    private JsonWriter() {}

    public static String text(Map<String, Object> document) {
        return text(document, 0) + "\n";
    }

    private static String text(Object value, int level) {
        if (value instanceof Map<?, ?> members) {
            Stream<String> items = members.entrySet().stream()
                    .map(member -> text(member.getKey(), level) + ": " + text(member.getValue(), level + 1));
            return join("{", items.toList(), "}", level);
        }
        if (value instanceof List<?> items) {
            return join("[", items.stream().map(item -> text(item, level + 1)).toList(), "]", level);
        }
        if (value instanceof String string) {
            return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(string)) + '"';
        }
        // Java prints enough digits to read the same float or double back.
        String literal = value.toString();
        return literal.endsWith(".0") && !literal.equals("-0.0") ? literal.substring(0, literal.length() - 2) : literal;
    }

    private static String join(String open, List<String> items, String close, int level) {
        if (level >= SPREAD_LEVELS || items.isEmpty()) {
            return open + String.join(", ", items) + close;
        }
        String newLine = "\n" + INDENT.repeat(level);
        return open + newLine + INDENT + String.join("," + newLine + INDENT, items) + newLine + close;
    }
}
