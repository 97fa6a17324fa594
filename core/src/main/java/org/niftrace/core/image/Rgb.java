package org.niftrace.core.image;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.niftrace.core.internal.Checks;

/** A colour or a radiance in linear Rec. 709 primaries. No channel is negative or infinite. */
public record Rgb(float red, float green, float blue) {
    public static final Rgb BLACK = gray(0);
    public static final Rgb WHITE = gray(1);

    public Rgb {
        Checks.notNegative("red", red);
        Checks.notNegative("green", green);
        Checks.notNegative("blue", blue);
    }

    public static Rgb gray(float level) {
        return new Rgb(level, level, level);
    }

    public Rgb times(float factor) {
        return new Rgb(red * factor, green * factor, blue * factor);
    }

    /** The largest of the three channels. */
    public float max() {
        return Math.max(red, Math.max(green, blue));
    }

    /** Reads {@code R,G,B}, or one number for a gray; empty for any other text. */
    public static Optional<Rgb> parse(String text) {
        try {
            List<Float> values =
                    Stream.of(text.split(",", -1)).map(Float::valueOf).toList();
            return switch (values.size()) {
                case 1 -> Optional.of(gray(values.get(0)));
                case 3 -> Optional.of(new Rgb(values.get(0), values.get(1), values.get(2)));
                default -> Optional.empty();
            };
        } catch (IllegalArgumentException noColor) {
            return Optional.empty();
        }
    }
}
