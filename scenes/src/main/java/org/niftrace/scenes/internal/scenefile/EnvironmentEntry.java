package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/**
 * A scene file's environment, before its image is loaded.
 *
 * @param color the radiance, or the factor on the image
 */
record EnvironmentEntry(Rgb color, @Nullable Path image) {
    static EnvironmentEntry read(JsonValue value) {
        JsonObject keys = SceneKeys.ENVIRONMENT.of(value);
        if (keys.optional("color").isPresent() == keys.optional("image").isPresent()) {
            throw value.error("give either \"color\" or \"image\"");
        }
        return new EnvironmentEntry(
                Colors.timesIntensity(keys),
                keys.optional("image").map(JsonValue::asFile).orElse(null));
    }

    /** Lossy compression leaves negative values, and an overflowing sun infinite ones; both become 0. */
    Environment load(ProgressListener listener) {
        if (image == null) {
            return Environment.uniform(color);
        }

        Image loaded = Image.load(image);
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
        return new Environment(color, Image.of(loaded.width(), loaded.height(), values));
    }
}
