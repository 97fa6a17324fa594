package org.niftrace.formats.internal.image;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;

/**
 * An OpenEXR file as named planes of floats, each row by row from the top.
 *
 * @param attributes those of the header's attributes that are strings
 */
public record ExrContent(int width, int height, SortedMap<String, float[]> channels, Map<String, String> attributes) {
    static ExrContent of(Image image) {
        SortedMap<String, float[]> channels = new TreeMap<>();
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            float[] plane = new float[image.width() * image.height()];
            for (int pixel = 0; pixel < plane.length; pixel++) {
                plane[pixel] = image.get(pixel % image.width(), pixel / image.width(), channel);
            }
            channels.put("RGB".substring(channel, channel + 1), plane);
        }
        return new ExrContent(image.width(), image.height(), channels, Map.of());
    }

    /** Empty for a file in another format, or with a lossy compression. */
    public static Optional<ExrContent> read(Path file) {
        byte[] bytes = InputFiles.readAll(file);
        return ExrDecoder.recognizes(bytes) ? ExrDecoder.decodeAll(file, bytes) : Optional.empty();
    }

    public void write(Path file) {
        OutputFiles.write(file, stream -> ExrEncoder.encode(this, stream));
    }
}
