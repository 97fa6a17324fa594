package org.niftrace.formats.internal.image;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.internal.io.OutputFiles;

/**
 * An OpenEXR file as named planes of floats, each row by row from the top.
 *
 * @param attributes those of the header's attributes that are strings
 */
public record ExrContent(int width, int height, SortedMap<String, float[]> channels, Map<String, String> attributes) {
    /** The attribute that marks a file whose colours, against the format's custom, are not multiplied by alpha. */
    static final String STRAIGHT_ALPHA = "niftrace:straightAlpha";

    /** The attribute that holds a picture's automatic exposure, in stops. */
    private static final String AUTOMATIC_EXPOSURE = "niftrace.automaticExposure";

    private interface Values {
        float at(int x, int y, int channel);
    }

    static ExrContent of(Image image) {
        return of(image.width(), image.height(), "RGB", image::get, Map.of());
    }

    /** Further channels may be added to the result. */
    public static ExrContent of(Picture picture) {
        Image color = picture.color();
        float stops = picture.automaticExposure();
        return of(
                color.width(),
                color.height(),
                picture.hasAlpha() ? "RGBA" : "RGB",
                (x, y, channel) -> channel < Image.CHANNELS ? color.get(x, y, channel) : picture.alpha(x, y),
                stops == 0 ? Map.of() : Map.of(AUTOMATIC_EXPOSURE, Float.toString(stops)));
    }

    static ExrContent of(Bitmap bitmap) {
        return of(bitmap.width(), bitmap.height(), "RGBA", bitmap::channel, Map.of(STRAIGHT_ALPHA, "true"));
    }

    private static ExrContent of(int width, int height, String names, Values values, Map<String, String> attributes) {
        SortedMap<String, float[]> channels = new TreeMap<>();
        for (int channel = 0; channel < names.length(); channel++) {
            float[] plane = new float[width * height];
            for (int pixel = 0; pixel < plane.length; pixel++) {
                plane[pixel] = values.at(pixel % width, pixel / width, channel);
            }
            channels.put(names.substring(channel, channel + 1), plane);
        }
        return new ExrContent(width, height, channels, attributes);
    }

    /** Empty for a file in another format, or with a lossy compression. */
    public static Optional<ExrContent> read(Path file) {
        return read(EncodedImage.read(file, warning -> {}));
    }

    static Optional<ExrContent> read(EncodedImage encoded) {
        return ExrDecoder.recognizes(encoded.bytes) ? ExrDecoder.decodeAll(encoded) : Optional.empty();
    }

    /** 0 unless a render has stored one. */
    float automaticExposure() {
        String text = attributes.getOrDefault(AUTOMATIC_EXPOSURE, "");
        return text.matches("-?\\d{1,2}\\.\\d+") ? Float.parseFloat(text) : 0;
    }

    public void write(Path file) {
        OutputFiles.write(file, stream -> ExrEncoder.encode(this, stream));
    }
}
