package org.niftrace.core.image;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.image.ImageCodecs;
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

    /**
     * Reads a PNG, JPEG, WebP, TGA or BMP file as sRGB, an EXR, HDR or PFM file as linear values, or a KTX2 file as it says. The content decides
     * the format, not the name. Alpha is left out.
     *
     * @throws BadInputException if the file is missing, cut off, corrupt or in another format
     */
    public static Image load(Path file) {
        return load(file, ProgressListener.NONE);
    }

    /** As {@link #load(Path)}, and warns of what it assumes. */
    public static Image load(Path file, ProgressListener listener) {
        return ImageCodecs.find().readImage(file, listener);
    }

    /**
     * Checks that {@link #save} can write the file, so that a mistake shows before a long render.
     *
     * @throws BadInputException if the extension is unknown or the place cannot be written to
     */
    public static void requireSavable(Path file) {
        ImageCodecs.find().requireWritable(file);
    }

    /**
     * Writes the format that the extension names. {@code .png}, {@code .jpg} and {@code .jpeg} are 8-bit sRGB,
     * clamped to 0 to 1. {@code .exr} and {@code .pfm} keep every bit. {@code .hdr} is linear too, but has 8-bit
     * mantissas and no negative values. A failure leaves an earlier file of that name as it was.
     *
     * @throws BadInputException as {@link #requireSavable} does
     * @throws UncheckedIOException if writing fails midway, as on a full disk
     */
    public void save(Path file) {
        ImageCodecs.find().write(this, file);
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
