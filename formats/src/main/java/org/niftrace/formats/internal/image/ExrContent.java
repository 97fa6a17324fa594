package org.niftrace.formats.internal.image;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.io.OutputFiles;

/**
 * An OpenEXR file as named planes of floats, each row by row from the top.
 *
 * @param attributes those of the header's attributes that are strings
 */
public record ExrContent(int width, int height, SortedMap<String, float[]> channels, Map<String, String> attributes) {
    /** The attribute that marks a file whose colours, against the format's custom, are not multiplied by alpha. */
    static final String STRAIGHT_ALPHA = "niftrace:straightAlpha";

    private interface Values {
        float at(int x, int y, int channel);
    }

    static ExrContent of(Image image) {
        return of(image.width(), image.height(), "RGB", image::get, Map.of());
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
        EncodedImage encoded = EncodedImage.read(file, warning -> {});
        return ExrDecoder.recognizes(encoded.bytes) ? ExrDecoder.decodeAll(encoded) : Optional.empty();
    }

    public void write(Path file) {
        OutputFiles.write(file, stream -> ExrEncoder.encode(this, stream));
    }
}
