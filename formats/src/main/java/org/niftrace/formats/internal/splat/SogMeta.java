package org.niftrace.formats.internal.splat;

import java.util.List;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/**
 * The index of a SOG capture. Version 1, which has no version key, spreads a byte's levels evenly over a range. The later
 * ones look them up in codebooks.
 */
record SogMeta(JsonObject root, int version, int count) {
    private static final int LAST_VERSION = 3;
    private static final int LEVELS = 256;

    static SogMeta of(JsonValue document) {
        JsonObject root = document.asObject();
        if (root.optional("lodLevels").isPresent()) {
            throw document.error("streamed SOG is not read; give the folder of one of its chunks");
        }
        int version = root.optional("version")
                .map(value -> value.asInt(1, Integer.MAX_VALUE))
                .orElse(1);
        if (version > LAST_VERSION) {
            throw document.error(
                    "the file is SOG version " + version + ", but versions 1 to " + LAST_VERSION + " are read");
        }
        JsonValue count =
                version == 1 ? item(root.required("means").asObject().required("shape"), 0) : root.required("count");
        return new SogMeta(root, version, count.asInt(1, Integer.MAX_VALUE));
    }

    boolean has(String attribute) {
        return root.optional(attribute).isPresent();
    }

    JsonValue value(String attribute, String key) {
        return root.required(attribute).asObject().required(key);
    }

    /** The name of one of an attribute's images. */
    JsonValue image(String attribute, int index) {
        return item(value(attribute, "files"), index);
    }

    boolean isMipFiltered() {
        return hasModel("antialiased")
                || root.optional("antialias").map(JsonValue::asBoolean).orElse(false);
    }

    /** Whether they are the discs of 2D Gaussian Splatting. */
    boolean isFlat() {
        return hasModel("2dgs");
    }

    /** For each of an attribute's channels, the value of each level of a byte. */
    float[][] levels(String attribute, int channels) {
        float[][] levels = new float[channels][LEVELS];
        for (int channel = 0; channel < channels; channel++) {
            if (version == 1) {
                double min = limit(value(attribute, "mins"), channel);
                double max = limit(value(attribute, "maxs"), channel);
                for (int level = 0; level < LEVELS; level++) {
                    levels[channel][level] = (float) (min + (max - min) * level / (LEVELS - 1));
                }
            } else {
                List<JsonValue> codebook = value(attribute, "codebook").asArray();
                for (int level = 0; level < LEVELS; level++) {
                    // JSON has no infinity, so a scale of 0 is written as null. A splat that uses a missing level is
                    // dropped.
                    levels[channel][level] = level >= codebook.size()
                            ? Float.NaN
                            : codebook.get(level).isNull()
                                    ? Float.NEGATIVE_INFINITY
                                    : codebook.get(level).asFloat();
                }
                // Older tools wrote null for the lowest colour too. It lies one mean step below the next.
                float[] own = levels[channel];
                if (!attribute.equals("scales") && own[0] == Float.NEGATIVE_INFINITY) {
                    own[0] = own[1] + (own[1] - own[LEVELS - 1]) / (LEVELS - 1);
                }
            }
        }
        return levels;
    }

    private boolean hasModel(String model) {
        return root.optional("model")
                .map(JsonValue::asString)
                .filter(model::equals)
                .isPresent();
    }

    /** One number may stand for all channels. */
    private static double limit(JsonValue limits, int channel) {
        return (limits.isArray() ? item(limits, channel) : limits).asDouble();
    }

    private static JsonValue item(JsonValue array, int index) {
        if (array.asArray().size() <= index) {
            throw array.error("expected at least " + (index + 1) + " items");
        }
        return array.asArray().get(index);
    }
}
