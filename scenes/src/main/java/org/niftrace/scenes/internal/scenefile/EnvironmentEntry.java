package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Sky;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/**
 * A scene file's environment, before its image is loaded.
 *
 * @param color the radiance, or the factor on the image or the sky
 */
public record EnvironmentEntry(
        Rgb color,
        @Nullable Path image,
        @Nullable Path backdrop,
        @Nullable Sky sky,
        double rotation) {
    private static final double DEFAULT_ELEVATION = 45;

    /** With the sun lower than this, in degrees, the sky has under a millionth of its light by day. */
    private static final double NIGHT_ELEVATION = -15;

    static EnvironmentEntry read(JsonValue value) {
        JsonObject keys = SceneKeys.ENVIRONMENT.of(value);
        if (Stream.of("color", "image", "sky")
                        .filter(key -> keys.optional(key).isPresent())
                        .count()
                != 1) {
            throw value.error("give one of \"color\", \"image\" and \"sky\"");
        }
        if (keys.optional("backdrop").isPresent() && keys.optional("image").isEmpty()) {
            throw value.error("\"backdrop\" needs an \"image\"");
        }
        return new EnvironmentEntry(
                Colors.timesIntensity(keys),
                keys.optional("image").map(JsonValue::asFile).orElse(null),
                keys.optional("backdrop").map(JsonValue::asFile).orElse(null),
                keys.optional("sky").map(EnvironmentEntry::readSky).orElse(null),
                keys.optional("rotate").map(JsonValue::asDouble).orElse(0.0));
    }

    static JsonMembers write(Sky sky) {
        return new JsonMembers()
                .put("elevation", sky.elevation())
                .put("azimuth", sky.azimuth())
                .put("haze", sky.haze());
    }

    private static Sky readSky(JsonValue value) {
        JsonObject keys = SceneKeys.SKY.of(value);
        return value.checked(() -> Sky.of(
                keys.optional("elevation").map(JsonValue::asDouble).orElse(DEFAULT_ELEVATION),
                keys.optional("azimuth").map(JsonValue::asDouble).orElse(0.0),
                keys.optional("haze").map(JsonValue::asDouble).orElse(Sky.CLEAR_DAY_HAZE)));
    }

    Environment load(ProgressListener listener) {
        if (sky != null) {
            if (sky.elevation() < NIGHT_ELEVATION) {
                listener.warning("the sky's \"elevation\" of " + sky.elevation()
                        + " degrees is night, which is black: it has no moon or stars");
            }
            return new Environment(color, sky.image(), rotation, sky);
        }
        if (image == null) {
            return new Environment(color, null, rotation);
        }

        return new Environment(color, loadMap(image, listener), rotation)
                .withBackdrop(backdrop == null ? null : loadMap(backdrop, listener));
    }

    /** Lossy compression leaves negative values, and an overflowing sun infinite ones; both become 0. */
    public static Image loadMap(Path image, ProgressListener listener) {
        Image loaded = Image.load(image, listener);
        float[] values = loaded.toArray();
        int nonFinite = 0;
        for (int index = 0; index < values.length; index++) {
            boolean finite = Float.isFinite(values[index]);
            nonFinite += finite ? 0 : 1;
            values[index] = finite && values[index] > 0 ? values[index] : 0;
        }
        if (nonFinite > 0) {
            listener.warning(image + ": replaced " + nonFinite + " non-finite values with 0");
        }
        return Image.of(loaded.width(), loaded.height(), values);
    }
}
