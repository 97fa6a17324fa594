package org.niftrace.formats.internal.image;

import org.niftrace.core.image.Bitmap;

/** Decodes images whose bytes are numbers and not colours, so that each must come back exactly. */
public final class DataImages {
    private DataImages() {}

    /**
     * Reads WebP, or a format of {@link StbDecoder}. A lossy WebP file gives a warning.
     *
     * @param maxPixels the most that the data can need; a WebP file of a few bytes may claim any size
     */
    public static Bitmap decode(EncodedImage file, long maxPixels) {
        if (!WebpChunks.recognizes(file)) {
            return StbDecoder.bitmap(file.source, file.bytes);
        }
        WebpChunks chunks = WebpChunks.read(file);
        if ((long) chunks.width() * chunks.height() > maxPixels) {
            throw file.error(
                    "its " + chunks.width() + "x" + chunks.height() + " pixels are far more than its data needs");
        }
        if (!chunks.lossless()) {
            file.warn("the image is compressed with loss, which damages its data");
        }
        return WebpDecoder.decode(file);
    }
}
