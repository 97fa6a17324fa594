package org.niftrace.core.scene;

import java.util.Locale;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/**
 * What camera rays see where they hit nothing. The environment lights the scene all the same.
 *
 * @param color a radiance, which is black unless the kind is {@link Kind#COLOR}
 */
public record Background(Kind kind, Rgb color) {
    public static final Background ENVIRONMENT = new Background(Kind.ENVIRONMENT, Rgb.BLACK);

    /** The picture gets an alpha channel. */
    public static final Background TRANSPARENT = new Background(Kind.TRANSPARENT, Rgb.BLACK);

    public enum Kind {
        ENVIRONMENT,
        COLOR,
        TRANSPARENT
    }

    public Background {
        Checks.require(kind == Kind.COLOR || color.max() == 0, "only a coloured background has a colour");
    }

    public static Background of(Rgb color) {
        return new Background(Kind.COLOR, color);
    }

    /** Reads {@code environment}, {@code transparent} or {@code R,G,B}, or throws an {@link IllegalArgumentException}. */
    public static Background parse(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "environment" -> ENVIRONMENT;
            case "transparent" -> TRANSPARENT;
            default ->
                of(Rgb.parse(text)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "a background is transparent, environment or R,G,B, not '" + text + "'")));
        };
    }

    /** What {@link #parse} reads. */
    public String label() {
        return kind == Kind.COLOR
                ? color.red() + "," + color.green() + "," + color.blue()
                : kind.name().toLowerCase(Locale.ROOT);
    }
}
