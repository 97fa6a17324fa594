package org.niftrace.formats.internal.image;

import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.scene.Textures;

/** Linear red, green, blue and maybe alpha, row by row from the top. */
final class LinearPixels {
    static final int ALPHA = 3;

    /** Lossy compression leaves values a little below 0, which are not worth a warning. */
    private static final float NEGATIVE_NOISE = -0.05f;

    final int width;
    final int height;
    final int channels;
    final float[] values;

    LinearPixels(int width, int height, int channels, float[] values) {
        this.width = width;
        this.height = height;
        this.channels = channels;
        this.values = values;
    }

    /** The colours of an 8-bit bitmap. */
    static LinearPixels of(Bitmap bitmap, boolean srgb) {
        float[] levels = Textures.levels(srgb);
        float[] values = new float[bitmap.wordCount() * Image.CHANNELS];
        for (int index = 0; index < values.length; index++) {
            values[index] =
                    levels[(bitmap.word(index / Image.CHANNELS) >>> (Byte.SIZE * (index % Image.CHANNELS))) & 0xFF];
        }
        return new LinearPixels(bitmap.width(), bitmap.height(), Image.CHANNELS, values);
    }

    /** Only for three channels. */
    Image toImage() {
        return Image.of(width, height, values);
    }

    Bitmap toBitmap(EncodedImage file) {
        float[] texels = new float[width * height * Bitmap.CHANNELS];
        int replaced = 0;
        for (int index = 0; index < texels.length; index++) {
            int channel = index % Bitmap.CHANNELS;
            float value = channel < channels ? values[index / Bitmap.CHANNELS * channels + channel] : 1;
            replaced += Float.isFinite(value) && value > NEGATIVE_NOISE ? 0 : 1;
            texels[index] = Float.isFinite(value) ? Math.max(value, 0) : 0;
        }
        if (replaced > 0) {
            file.warn("replaced " + replaced + " negative or non-finite values with 0");
        }
        return Bitmap.ofFloats(width, height, texels);
    }

    /** Divides colours by their alpha, where there is one above 0. */
    void unpremultiply() {
        for (int start = 0; channels > ALPHA && start < values.length; start += channels) {
            float alpha = values[start + ALPHA];
            for (int color = 0; alpha > 0 && alpha < 1 && color < ALPHA; color++) {
                values[start + color] /= alpha;
            }
        }
    }

    /** These pixels with their top left corner at a place in a picture of another size, which is 0 elsewhere. */
    LinearPixels placed(long left, long top, int newWidth, int newHeight) {
        if (left == 0 && top == 0 && newWidth == width && newHeight == height) {
            return this;
        }
        float[] picture = new float[newWidth * newHeight * channels];
        long firstColumn = Math.max(left, 0);
        long columns = Math.min(left + width, newWidth) - firstColumn;
        for (long y = Math.max(top, 0); columns > 0 && y < Math.min(top + height, newHeight); y++) {
            System.arraycopy(
                    values,
                    (int) ((y - top) * width + firstColumn - left) * channels,
                    picture,
                    (int) (y * newWidth + firstColumn) * channels,
                    (int) columns * channels);
        }
        return new LinearPixels(newWidth, newHeight, channels, picture);
    }
}
