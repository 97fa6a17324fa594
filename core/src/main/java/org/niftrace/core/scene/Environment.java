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
 * @param sky the physical sky whose map the image is, which adds a {@link #sun}
 * @param backdrop a map that the camera sees in place of the image, such as the same without its lamps
 */
public record Environment(
        Rgb color,
        @Nullable Image image,
        double rotation,
        @Nullable Sky sky,
        @Nullable Image backdrop) {
    public static final Environment BLACK = uniform(Rgb.BLACK);

    public Environment {
        Checks.require(Double.isFinite(rotation), "an environment's rotation must be finite");
        Checks.require(
                sky == null || sky.image().equals(image), "an environment with a sky must have that sky's image");
        Checks.require(backdrop == null || image != null, "an environment with a backdrop must have an image");
    }

    /** Without a backdrop. */
    public Environment(Rgb color, @Nullable Image image, double rotation, @Nullable Sky sky) {
        this(color, image, rotation, sky, null);
    }

    /** Without a physical sky. */
    public Environment(Rgb color, @Nullable Image image, double rotation) {
        this(color, image, rotation, null);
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

    public static Environment of(Sky sky) {
        return new Environment(Rgb.WHITE, sky.image(), 0, sky);
    }

    /** With another radiance, or another factor on the image and the sun. */
    public Environment withColor(Rgb color) {
        return new Environment(color, image, rotation, sky, backdrop);
    }

    /** Null shows the image itself. */
    public Environment withBackdrop(@Nullable Image backdrop) {
        return new Environment(color, image, rotation, sky, backdrop);
    }

    /** Turned about Y by these degrees instead. */
    public Environment withRotation(double rotation) {
        return new Environment(color, image, rotation, sky, backdrop);
    }

    /**
     * The light that is not in the map: the sun of a physical sky, which the camera sees too. The rotation and the colour are applied to it. Empty
     * without a sky, and once the sun has set.
     */
    public Optional<Light.Directional> sun() {
        return Optional.ofNullable(sky)
                .map(found -> found.sun(rotation, color))
                .filter(sun -> sun.irradiance().max() > 0);
    }
}
