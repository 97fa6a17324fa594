package org.niftrace.core.image;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.image.ImageCodecs;
import org.niftrace.core.internal.image.Srgb;

/** A linear image with what a finished picture may have besides: alpha, and an automatic exposure. Immutable. */
public final class Picture {
    private static final int MAX_BYTE = 0xFF;

    private final Image color;
    private final float @Nullable [] alpha;
    private final float automaticExposure;

    private Picture(Image color, float @Nullable [] alpha, float automaticExposure) {
        this.color = color;
        this.alpha = alpha;
        this.automaticExposure = automaticExposure;
    }

    /** An opaque one. */
    public static Picture of(Image color) {
        return new Picture(color, null, 0);
    }

    /** Copies each pixel's alpha, row by row from the top. The colours are premultiplied by it. */
    public static Picture of(Image color, float[] alpha) {
        Checks.require(alpha.length == color.width() * color.height(), "a picture needs one alpha for each pixel");
        return new Picture(color, alpha.clone(), 0);
    }

    /** As {@link Image#load(Path, ProgressListener)}, with the file's alpha, and the automatic exposure of a rendered EXR file. */
    public static Picture load(Path file, ProgressListener listener) {
        return ImageCodecs.find().readPicture(file, listener);
    }

    /** With the stops that an {@link ToneMapping#automatic automatic} tone mapping adds. */
    public Picture withAutomaticExposure(float stops) {
        return new Picture(color, alpha, stops);
    }

    /** Premultiplied by alpha, which is how it looks on black. */
    public Image color() {
        return color;
    }

    public boolean hasAlpha() {
        return alpha != null;
    }

    /** From 0 for transparent to 1 for opaque. */
    public float alpha(int x, int y) {
        return alpha == null ? 1 : alpha[y * color.width() + Objects.checkIndex(x, color.width())];
    }

    public float automaticExposure() {
        return automaticExposure;
    }

    /** The curve gets each pixel's colour at full opacity, so that edges keep the colour of what they belong to. */
    public Picture toneMapped(ToneMapping toneMapping) {
        ToneMapping fixed = toneMapping.resolve(automaticExposure);
        if (alpha == null) {
            return of(fixed.apply(color));
        }
        float[] pixels = fixed.apply(straight()).toArray();
        for (int index = 0; index < pixels.length; index++) {
            pixels[index] *= alpha[index / Image.CHANNELS];
        }
        return new Picture(Image.of(color.width(), color.height(), pixels), alpha, 0);
    }

    /** How it looks in front of a colour. */
    public Image over(Rgb background) {
        float[] pixels = color.toArray();
        for (int pixel = 0; alpha != null && pixel < alpha.length; pixel++) {
            pixels[Image.CHANNELS * pixel] += (1 - alpha[pixel]) * background.red();
            pixels[Image.CHANNELS * pixel + 1] += (1 - alpha[pixel]) * background.green();
            pixels[Image.CHANNELS * pixel + 2] += (1 - alpha[pixel]) * background.blue();
        }
        return Image.of(color.width(), color.height(), pixels);
    }

    /** In 8-bit sRGB, clamped, and not premultiplied. */
    public Bitmap toBitmap() {
        float[] pixels = straight().toArray();
        int[] texels = new int[color.width() * color.height()];
        for (int pixel = 0; pixel < texels.length; pixel++) {
            int texel = Math.round(MAX_BYTE * (alpha == null ? 1 : limit(alpha[pixel])));
            for (int channel = Image.CHANNELS - 1; channel >= 0; channel--) {
                texel = (texel << Byte.SIZE)
                        | Math.round(MAX_BYTE * Srgb.encode(limit(pixels[Image.CHANNELS * pixel + channel])));
            }
            texels[pixel] = texel;
        }
        return Bitmap.of(color.width(), color.height(), texels);
    }

    /** As {@link #toBitmap}, of the type {@code TYPE_INT_ARGB} if it has alpha, and else {@code TYPE_INT_RGB}. */
    public BufferedImage toBufferedImage() {
        Bitmap bitmap = toBitmap();
        int[] packed = new int[bitmap.wordCount()];
        Arrays.setAll(packed, pixel -> Integer.rotateRight(Integer.reverseBytes(bitmap.word(pixel)), Byte.SIZE));
        BufferedImage image = new BufferedImage(
                color.width(), color.height(), hasAlpha() ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, color.width(), color.height(), packed, 0, color.width());
        return image;
    }

    /**
     * Saves as {@link Image#save} does. Alpha is straight in PNG, and premultiplied in EXR's {@code A}. The other formats have none: a
     * JPEG shows the picture on white, and HDR and PFM on black.
     */
    public void save(Path file) {
        ImageCodecs.find().write(this, file);
    }

    private Image straight() {
        if (alpha == null) {
            return color;
        }
        float[] pixels = color.toArray();
        for (int index = 0; index < pixels.length; index++) {
            float opacity = alpha[index / Image.CHANNELS];
            pixels[index] = opacity > 0 ? Math.min(pixels[index] / opacity, Float.MAX_VALUE) : 0;
        }
        return Image.of(color.width(), color.height(), pixels);
    }

    /** Also turns NaN into 0. */
    private static float limit(float value) {
        return value > 0 ? Math.min(value, 1) : 0;
    }
}
