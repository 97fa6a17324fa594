package org.niftrace.formats.internal.image;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.formats.internal.text.Quotes;

/**
 * The text at the start of a Radiance file.
 *
 * @param gain what red, green and blue were multiplied by after they were measured
 * @param across the axis that the scan lines follow each other on
 * @param along the axis of a scan line
 * @param end where the first scan line starts
 */
record RadianceHeader(Vector3dc gain, Axis across, Axis along, int end) {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern BLANK_LINE = Pattern.compile("\n\r?\n");
    private static final Pattern RESOLUTION =
            Pattern.compile(" *([-+][XY]) +(\\d{1,9}) +([-+][XY]) +(\\d{1,9}) *\r?\n");

    /** An axis of the picture. It is {@code reversed} if the file runs to the left or upwards. */
    record Axis(boolean horizontal, boolean reversed, int length) {
        /** The format's Y points up. */
        static Axis of(String name, String length) {
            return new Axis(name.endsWith("X"), name.equals("-X") || name.equals("+Y"), Integer.parseInt(length));
        }

        /** What the position of a pixel in the file adds to its index in the picture. */
        int offset(int position, int width) {
            return (reversed ? length - 1 - position : position) * (horizontal ? 1 : width);
        }
    }

    static RadianceHeader read(EncodedImage file) {
        String text = new String(file.bytes, 0, Math.min(file.bytes.length, MAX_BYTES), StandardCharsets.ISO_8859_1);
        Matcher blank = BLANK_LINE.matcher(text);
        Matcher size = RESOLUTION.matcher(text);
        if (!blank.find()
                || !size.region(blank.end(), text.length()).lookingAt()
                || size.group(1).charAt(1) == size.group(3).charAt(1)) {
            throw file.error("the Radiance header is cut off or corrupt");
        }
        Vector3d gain = new Vector3d(1);
        // Tools indent the headers that they copy from their inputs, and those lines no longer apply.
        for (String line : text.substring(0, blank.start()).lines().toList()) {
            String value = line.substring(line.indexOf('=') + 1).strip();
            if (line.startsWith("FORMAT=") && !value.equals("32-bit_rle_rgbe")) {
                throw file.error("the format " + Quotes.quote(value) + " is not supported; save it as RGBE");
            } else if (line.startsWith("EXPOSURE=")) {
                factors(file, line, value, 1).ifPresent(factors -> gain.mul(factors[0]));
            } else if (line.startsWith("COLORCORR=")) {
                factors(file, line, value, 3).ifPresent(factors -> gain.mul(factors[0], factors[1], factors[2]));
            }
        }
        return new RadianceHeader(
                gain, Axis.of(size.group(1), size.group(2)), Axis.of(size.group(3), size.group(4)), size.end());
    }

    int width() {
        return (along.horizontal ? along : across).length;
    }

    int height() {
        return (along.horizontal ? across : along).length;
    }

    private static Optional<double[]> factors(EncodedImage file, String line, String value, int count) {
        double[] factors = Pattern.compile("\\s+")
                .splitAsStream(value)
                .mapToDouble(RadianceHeader::number)
                .toArray();
        if (factors.length == count
                && Arrays.stream(factors).allMatch(factor -> factor > 0 && Double.isFinite(factor))) {
            return Optional.of(factors);
        }
        file.warn("ignored " + Quotes.quote(line) + ", which is no factor above 0");
        return Optional.empty();
    }

    private static double number(String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException malformed) {
            return Double.NaN;
        }
    }
}
