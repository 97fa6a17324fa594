package org.niftrace.core.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;

/**
 * The light that arrives from infinitely far away.
 *
 * @param color the radiance from every direction, or the factor on the image
 * @param image a latitude-longitude map whose top row is +Y; a direction's column is 0.5 + atan2(z, x) / 2π
 */
public record Environment(Rgb color, @Nullable Image image) {
    public static final Environment BLACK = uniform(Rgb.BLACK);

    public static Environment uniform(Rgb radiance) {
        return new Environment(radiance, null);
    }

    public static Environment of(Image image, float intensity) {
        return new Environment(Rgb.gray(intensity), image);
    }
}
