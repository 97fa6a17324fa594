package org.niftrace.formats.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.ImageSizes;

/** The Portable Float Map: a short text header, then rows of floats from the bottom up. */
final class Pfm {
    private static final int MAX_HEADER_BYTES = 256;

    /** The kind, the width, the height and a scale whose sign gives the byte order. */
    private static final Pattern HEADER = Pattern.compile(
            "P(?<kind>[Ff])\\s+(?<width>\\d{1,9})\\s+(?<height>\\d{1,9})\\s+(?<sign>[-+]?)[\\d.][-+\\d.eE]* *(\\r\\n|\\s)");

    private Pfm() {}

    static boolean recognizes(byte[] bytes) {
        return bytes.length >= 2 && bytes[0] == 'P' && (bytes[1] == 'F' || bytes[1] == 'f');
    }

    static LinearPixels decode(EncodedImage file) {
        byte[] bytes = file.bytes;
        Matcher header = HEADER.matcher(
                new String(bytes, 0, Math.min(bytes.length, MAX_HEADER_BYTES), StandardCharsets.ISO_8859_1));
        if (!header.lookingAt()) {
            throw file.error("the PFM header is cut off or corrupt");
        }
        int channels = header.group("kind").equals("F") ? Image.CHANNELS : 1;
        int width = Integer.parseInt(header.group("width"));
        int height = Integer.parseInt(header.group("height"));
        FloatBuffer values = ByteBuffer.wrap(bytes, header.end(), bytes.length - header.end())
                .order(header.group("sign").equals("-") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
                .asFloatBuffer();
        ImageSizes.checkHeader(file.source, width, height, values.remaining() / channels);

        int rowLength = width * Image.CHANNELS;
        float[] pixels = new float[height * rowLength];
        for (int y = height - 1; y >= 0; y--) {
            if (channels == Image.CHANNELS) {
                values.get(pixels, y * rowLength, rowLength);
            } else {
                for (int start = y * rowLength; start < (y + 1) * rowLength; start += Image.CHANNELS) {
                    Arrays.fill(pixels, start, start + Image.CHANNELS, values.get());
                }
            }
        }
        return new LinearPixels(width, height, Image.CHANNELS, pixels);
    }

    static void encode(Image image, OutputStream stream) throws IOException {
        stream.write(("PF\n" + image.width() + " " + image.height() + "\n-1.0\n").getBytes(StandardCharsets.US_ASCII));
        float[] pixels = image.toArray();
        int rowLength = image.width() * Image.CHANNELS;
        ByteBuffer row = ByteBuffer.allocate(rowLength * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int y = image.height() - 1; y >= 0; y--) {
            row.asFloatBuffer().put(pixels, y * rowLength, rowLength);
            stream.write(row.array());
        }
    }
}
