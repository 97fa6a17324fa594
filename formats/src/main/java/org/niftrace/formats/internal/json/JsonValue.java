package org.niftrace.formats.internal.json;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.FileNames;
import org.niftrace.formats.internal.text.Quotes;

/** A value of any type. Asking for a type that it does not have is an error that names its place. */
public final class JsonValue {
    record Items(List<JsonValue> values) {}

    private final JsonPlace place;
    private final @Nullable Object content;

    JsonValue(JsonPlace place, @Nullable Object content) {
        this.place = place;
        this.content = content;
    }

    public boolean isObject() {
        return content instanceof JsonObject;
    }

    public boolean isArray() {
        return content instanceof Items;
    }

    public boolean isString() {
        return content instanceof String;
    }

    public boolean isNull() {
        return content == null;
    }

    public JsonObject asObject() {
        return as(JsonObject.class, "an object");
    }

    public List<JsonValue> asArray() {
        return as(Items.class, "an array").values;
    }

    /** A string, or the text of a whole number. */
    public String asNameOrIndex() {
        return content instanceof Double number && number == Math.rint(number)
                ? Long.toString(number.longValue())
                : asString();
    }

    public String asString() {
        return as(String.class, "a string");
    }

    /** Checks the type of a string that is used later. */
    public JsonValue requireString() {
        asString();
        return this;
    }

    public boolean asBoolean() {
        return as(Boolean.class, "true or false");
    }

    /** A number that is finite even as a float. */
    public double asDouble() {
        double number = as(Double.class, "a number");
        if (Math.abs(number) > Float.MAX_VALUE) {
            throw error("the number is too large");
        }
        return number;
    }

    /** A whole number in a range, with both ends included. */
    public int asInt(int min, int max) {
        double number = asDouble();
        if (number < min || number > max || number != Math.rint(number)) {
            throw error("expected a whole number from " + min + " to " + max);
        }
        return (int) number;
    }

    public float asFloat() {
        return (float) asDouble();
    }

    public Vector3d asVector() {
        List<JsonValue> items = as(Items.class, "an array of three numbers").values;
        if (items.size() != 3) {
            throw error("expected three numbers, but found " + items.size());
        }
        return new Vector3d(
                items.get(0).asDouble(), items.get(1).asDouble(), items.get(2).asDouble());
    }

    /** Three numbers, or one that stands for all three. */
    public Vector3d asVectorOrNumber() {
        return content instanceof Double ? new Vector3d(asDouble()) : asVector();
    }

    /** An array of exactly {@code count} numbers. */
    public double[] asNumbers(int count) {
        List<JsonValue> items = as(Items.class, "an array of " + count + " numbers").values;
        if (items.size() != count) {
            throw error("expected " + count + " numbers, but found " + items.size());
        }
        return items.stream().mapToDouble(JsonValue::asDouble).toArray();
    }

    /** The constant that this string names in lower case; {@code kind} is what the error calls it. */
    public <T extends Enum<T>> T asConstant(Class<T> type, String kind) {
        Map<String, T> known = new LinkedHashMap<>();
        EnumSet.allOf(type).forEach(constant -> known.put(constant.name().toLowerCase(Locale.ROOT), constant));
        return asNameIn(known, kind);
    }

    /** The file that this string names, relative to the JSON file. It must exist. */
    public Path asFile() {
        String name = asString();
        if (FileNames.isRemote(name)) {
            throw error("only local files are read; download it and give its path");
        }
        return FileNames.find(place.file(), name).orElseThrow(() -> error("no such file: " + Quotes.quotePath(name)));
    }

    /** As {@link #asFile}, but the string may also name a folder that holds a file called {@code index}. */
    public Path asFileOrIndex(String index) {
        return FileNames.find(place.file(), asString())
                .or(() -> FileNames.find(place.file(), asString() + "/" + index))
                .orElseGet(this::asFile);
    }

    /** What this string names among {@code known}; {@code kind} is what the error calls those. */
    public <T> T asNameIn(Map<String, T> known, String kind) {
        T found = known.get(asString());
        if (found == null) {
            throw error("unknown " + kind + " " + Quotes.quote(asString())
                    + Suggestions.forName(asString(), known.keySet()));
        }
        return found;
    }

    /** Runs a constructor or a builder's step, and reports an argument that it refuses at this value's place. */
    public <T> T checked(Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException refusal) {
            throw error(String.valueOf(refusal.getMessage()));
        }
    }

    /**
     * A copy with a number, or an array of several, at the end of a path of keys and array indices. Missing keys are added.
     */
    public JsonValue with(List<String> path, double[] numbers) {
        if (path.isEmpty()) {
            List<JsonValue> items = Arrays.stream(numbers)
                    .mapToObj(number -> new JsonValue(place, number))
                    .toList();
            return items.size() == 1 ? items.get(0) : new JsonValue(place, new Items(items));
        }
        String step = path.get(0);
        List<String> rest = path.subList(1, path.size());
        if (content instanceof Items items
                && step.matches("\\d{1,9}")
                && Integer.parseInt(step) < items.values.size()) {
            List<JsonValue> changed = new ArrayList<>(items.values);
            changed.set(
                    Integer.parseInt(step), changed.get(Integer.parseInt(step)).with(rest, numbers));
            return new JsonValue(place, new Items(changed));
        }
        JsonValue member =
                asObject().optional(step).orElseGet(() -> new JsonValue(place, new JsonObject(place, Map.of())));
        return new JsonValue(place, new JsonObject(place, Map.of(step, member.with(rest, numbers))).over(asObject()));
    }

    public BadInputException error(String problem) {
        return place.error(problem);
    }

    private <T> T as(Class<T> type, String expected) {
        if (content == null || !type.isInstance(content)) {
            throw error("expected " + expected + ", but found " + describe());
        }
        return type.cast(content);
    }

    private String describe() {
        if (content instanceof String text) {
            return "the string " + Quotes.quote(text);
        }
        if (content instanceof Double) {
            return "a number";
        }
        if (content instanceof JsonObject) {
            return "an object";
        }
        return content instanceof Items ? "an array" : String.valueOf(content);
    }
}
