package org.niftrace.scenes.internal.scenefile;

import org.joml.Vector3d;
import org.niftrace.core.image.Rgb;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads a scene file's colours. */
final class Colors {
    private Colors() {}

    /** Red, green and blue, or one number for a gray. */
    static Rgb read(JsonValue value) {
        Vector3d color = value.asVectorOrNumber();
        if (Math.min(color.x, Math.min(color.y, color.z)) < 0) {
            throw value.error("the value must be 0 or more");
        }
        return new Rgb((float) color.x, (float) color.y, (float) color.z);
    }

    /** The product of an object's {@code color} and {@code intensity}, each 1 by default. */
    static Rgb timesIntensity(JsonObject keys) {
        Rgb color = keys.optional("color").map(Colors::read).orElse(Rgb.WHITE);
        return keys.optional("intensity")
                .map(value -> value.checked(() -> product(color, read(value))))
                .orElse(color);
    }

    private static Rgb product(Rgb first, Rgb second) {
        return new Rgb(first.red() * second.red(), first.green() * second.green(), first.blue() * second.blue());
    }
}
