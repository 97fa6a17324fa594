package org.niftrace.formats.internal.splat;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Progress;
import org.niftrace.formats.internal.image.DataImages;
import org.niftrace.formats.internal.image.EncodedImage;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Quotes;

/** One of a SOG capture's images, whose pixels are four bytes of data, and are counted row by row. */
final class SogImage {
    /** Rows are padded, and some writers make the image square. */
    private static final int MAX_PADDING_FACTOR = 4;

    private static final int SMALL_IMAGE_PIXELS = 1 << 20;

    private final Bitmap bitmap;

    private SogImage(Bitmap bitmap) {
        this.bitmap = bitmap;
    }

    /**
     * Decodes an image, unless it has fewer pixels than {@code needed}, or far more than {@code expected}.
     *
     * @param name the value of the index that names it
     */
    static SogImage read(
            Path capture, SogFiles files, JsonValue name, int needed, long expected, ProgressListener listener) {
        Progress.checkCancelled(listener);
        String source = capture + ": " + Quotes.quote(name.asString());
        Bitmap bitmap = DataImages.decode(
                new EncodedImage(source, files.read(name), listener::warning),
                SMALL_IMAGE_PIXELS + MAX_PADDING_FACTOR * expected);
        SogImage image = new SogImage(bitmap);
        if (image.pixels() < needed) {
            throw new BadInputException(
                    source + " has " + image.pixels() + " pixels, too few for " + needed + " splats");
        }
        return image;
    }

    int width() {
        return bitmap.width();
    }

    int pixels() {
        return bitmap.width() * bitmap.height();
    }

    /** Red in the lowest byte, and alpha in the highest. */
    int pixel(int index) {
        return bitmap.get(index % bitmap.width(), index / bitmap.width());
    }

    static int channel(int pixel, int channel) {
        return (pixel >>> (Byte.SIZE * channel)) & 0xFF;
    }
}
