package org.niftrace.core.image;

import java.util.Objects;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.image.ImageSizes;

/** An immutable picture in linear RGB. Row 0 is the top. */
public final class Image {
    public static final int CHANNELS = 3;

    /** The longest side of an image, in pixels. */
    public static final int MAX_SIDE = 32_768;

    /** The most pixels of an image: 16,384 squared. */
    public static final int MAX_PIXELS = 1 << 28;

    private final int width;
    private final int height;
    private final float[] pixels;

    private Image(int width, int height, float[] pixels) {
        this.width = width;
        this.height = height;
        this.pixels = pixels;
    }

    /** Copies pixels given as red, green and blue, row by row from the top. */
    public static Image of(int width, int height, float[] pixels) {
        ImageSizes.check(width, height);
        Checks.require(pixels.length == width * height * CHANNELS, "an image needs three values for each pixel");
        return new Image(width, height, pixels.clone());
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** One channel of a pixel: 0 is red, 1 green and 2 blue. */
    public float get(int x, int y, int channel) {
        return pixels[(y * width + Objects.checkIndex(x, width)) * CHANNELS + Objects.checkIndex(channel, CHANNELS)];
    }

    /** A copy of the pixels, in the order that {@link #of} takes. */
    public float[] toArray() {
        return pixels.clone();
    }
}
