package org.niftrace.core.image;

import java.nio.file.Path;
import java.util.Objects;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.image.ImageCodecs;
import org.niftrace.core.internal.image.ImageSizes;

/**
 * An immutable picture of 8-bit red, green, blue and alpha, as texture files hold them. Row 0 is the top. Whether
 * the values are sRGB or linear is decided by the material that uses them.
 */
public final class Bitmap {
    private final int width;
    private final int height;
    private final int[] texels;

    private Bitmap(int width, int height, int[] texels) {
        this.width = width;
        this.height = height;
        this.texels = texels;
    }

    /** Copies texels given row by row from the top, each with red in its lowest byte and alpha in its highest. */
    public static Bitmap of(int width, int height, int[] texels) {
        ImageSizes.check(width, height);
        Checks.require(texels.length == width * height, "a bitmap needs one value for each texel");
        return new Bitmap(width, height, texels.clone());
    }

    /**
     * Reads a PNG, JPEG, TGA, BMP, GIF, PSD or binary PNM file. A picture without alpha is opaque.
     *
     * @throws BadInputException if the file is missing, cut off, corrupt or in another format
     */
    public static Bitmap load(Path file) {
        return ImageCodecs.find().readBitmap(file);
    }

    /** Writes a PNG file that keeps every bit. A failure leaves an earlier file of that name as it was. */
    public void savePng(Path file) {
        ImageCodecs.find().writePng(this, file);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** One texel, packed as {@link #of} takes it. */
    public int get(int x, int y) {
        return texels[y * width + Objects.checkIndex(x, width)];
    }
}
