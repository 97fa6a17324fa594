package org.niftrace.core.internal.image;

import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;

/** The one check of a picture's size, made before its memory is allocated. */
public final class ImageSizes {
    private ImageSizes() {}

    public static void check(int width, int height) {
        Checks.inRange("the width", width, 1, Image.MAX_SIDE);
        Checks.inRange("the height", height, 1, Image.MAX_SIDE);
        Checks.require(
                (long) width * height <= Image.MAX_PIXELS,
                width + "x" + height + " is over the limit of " + Image.MAX_PIXELS + " pixels");
    }
}
