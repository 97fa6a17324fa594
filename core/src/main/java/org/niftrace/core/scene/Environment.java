package org.niftrace.core.scene;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/**
 * The light that arrives from infinitely far away.
 *
 * @param color the radiance from every direction, or the factor on the image
 * @param image a latitude-longitude map whose top row is +Y; a direction's column is 0.5 + atan2(z, x) / 2π
 * @param rotation the degrees by which the map is then turned about Y, as an instance would be
 */
public record Environment(Rgb color, @Nullable Image image, double rotation) {
    public static final Environment BLACK = uniform(Rgb.BLACK);

    public Environment {
        Checks.require(Double.isFinite(rotation), "an environment's rotation must be finite");
    }

    /** Not turned. */
    public Environment(Rgb color, @Nullable Image image) {
        this(color, image, 0);
    }

    public static Environment uniform(Rgb radiance) {
        return new Environment(radiance, null);
    }

    public static Environment of(Image image, float intensity) {
        return new Environment(Rgb.gray(intensity), image);
    }

    /** The light that is not in the map: the sun of a physical sky, which the camera sees too. */
    public Optional<Light.Directional> sun() {
        return Optional.empty();
    }
}
