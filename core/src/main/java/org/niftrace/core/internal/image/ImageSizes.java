package org.niftrace.core.internal.image;

import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;

/** The one check of a picture's size, made before its memory is allocated. */
public final class ImageSizes {

    private static final long ALWAYS_CREDIBLE_PIXELS = 4096 * 4096;

    /** For a picture of one colour, libwebp writes a byte for every 25,000 pixels. */
    private static final long PLAIN_PIXELS_PER_BYTE = 1 << 15;

    private ImageSizes() {}

    /** The most pixels to believe of a file whose format can hold a plain picture of any size in a few bytes. */
    public static long crediblePixels(int fileBytes) {
        return Math.max(ALWAYS_CREDIBLE_PIXELS, PLAIN_PIXELS_PER_BYTE * fileBytes);
    }

    public static void check(int width, int height) {
        Checks.inRange("the width", width, 1, Image.MAX_SIDE);
        Checks.inRange("the height", height, 1, Image.MAX_SIDE);
        Checks.require(
                (long) width * height <= Image.MAX_PIXELS,
                width + "x" + height + " is over the limit of " + Image.MAX_PIXELS + " pixels");
    }

    /**
     * Checks the size that a file's header claims.
     *
     * @param source what messages call the file
     * @param maxPixels the most that a file of this length could hold
     */
    public static void checkHeader(String source, int width, int height, long maxPixels) {
        try {
            check(width, height);
        } catch (IllegalArgumentException failure) {
            throw new BadInputException(source + ": " + failure.getMessage(), failure);
        }
        if ((long) width * height > maxPixels) {
            throw new BadInputException(
                    source + ": the file is cut off: it is too short for " + width + "x" + height + " pixels");
        }
    }
}
