package org.niftrace.core.image;

import org.joml.Vector3d;

/**
 * A picture in the linear opponent space YyCxCz, where the eye's blur can be applied to each channel alone. The
 * space's constant factors are left out, as they pass through a filter unchanged.
 */
record OpponentImage(Plane luminance, Plane redGreen, Plane blueYellow) {
    static OpponentImage of(Image image) {
        Plane red = Plane.displayed(image, 0);
        Plane green = Plane.displayed(image, 1);
        Plane blue = Plane.displayed(image, 2);
        // Each pixel is read before it is written, so the result takes the place of the three copies.
        OpponentImage result = new OpponentImage(red, green, blue);
        Vector3d color = new Vector3d();
        for (int pixel = 0; pixel < red.values().length; pixel++) {
            Cie.rgbToXyz(color.set(red.get(pixel), green.get(pixel), blue.get(pixel)));
            result.luminance.values()[pixel] = (float) color.y;
            result.redGreen.values()[pixel] = (float) (color.x - color.y);
            result.blueYellow.values()[pixel] = (float) (color.y - color.z);
        }
        return result;
    }

    /** A pixel in linear RGB, clamped to what a display can show. */
    Vector3d rgb(int pixel, Vector3d destination) {
        double y = luminance.get(pixel);
        Vector3d rgb = Cie.xyzToRgb(destination.set(y + redGreen.get(pixel), y, y - blueYellow.get(pixel)));
        return rgb.set(displayable(rgb.x), displayable(rgb.y), displayable(rgb.z));
    }

    private static double displayable(double value) {
        return Math.min(Math.max(value, 0), 1);
    }
}
