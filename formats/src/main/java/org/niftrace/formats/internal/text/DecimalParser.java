package org.niftrace.formats.internal.text;

import java.util.Locale;
import java.util.regex.Pattern;

/** Parses decimal numbers straight from bytes. The result is within a few units in the last place of a double. */
public final class DecimalParser {
    /** The powers of ten that a double holds exactly. */
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    /** Below this, a long has room for another digit. */
    private static final long FULL_MANTISSA = Long.MAX_VALUE / 10;

    private static final int MAX_EXPONENT = 100_000;

    /** How C libraries print infinity and NaN, Microsoft's included. */
    private static final Pattern NOT_FINITE =
            Pattern.compile("[-+]?(inf(inity)?|nan(\\(\\w*\\))?|1\\.#(inf|ind|[qs]nan)0*)", Pattern.CASE_INSENSITIVE);

    private double value;

    /** The number that the last successful {@link #parse} found, which may be infinite or NaN. */
    public double value() {
        return value;
    }

    /** Says whether the bytes, of which there is at least one, are a number and nothing else. */
    public boolean parse(byte[] bytes, int from, int to) {
        int index = isSign(bytes[from]) ? from + 1 : from;
        long mantissa = 0;
        int exponent = 0;
        boolean afterPoint = false;
        boolean anyDigit = false;
        for (; index < to; index++) {
            if (isDigit(bytes[index])) {
                anyDigit = true;
                if (mantissa < FULL_MANTISSA) {
                    mantissa = 10 * mantissa + (bytes[index] - '0');
                    exponent -= afterPoint ? 1 : 0;
                } else {
                    exponent += afterPoint ? 0 : 1;
                }
            } else if (bytes[index] == '.' && !afterPoint) {
                afterPoint = true;
            } else {
                break;
            }
        }
        if (!anyDigit || (index < to && !isExponent(bytes, index, to))) {
            String word = Encodings.decode(bytes, from, to).toLowerCase(Locale.ROOT);
            value = !word.contains("inf")
                    ? Double.NaN
                    : bytes[from] == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            return NOT_FINITE.matcher(word).matches();
        }
        double magnitude = scale(mantissa, index < to ? exponent + exponentOf(bytes, index + 1, to) : exponent);
        value = bytes[from] == '-' ? -magnitude : magnitude;
        return true;
    }

    static boolean isDigit(byte character) {
        return character >= '0' && character <= '9';
    }

    static boolean isSign(byte character) {
        return character == '-' || character == '+';
    }

    private static boolean isExponent(byte[] bytes, int from, int to) {
        int firstDigit = from + 1 < to && isSign(bytes[from + 1]) ? from + 2 : from + 1;
        boolean valid = (bytes[from] == 'e' || bytes[from] == 'E') && firstDigit < to;
        for (int index = firstDigit; index < to; index++) {
            valid &= isDigit(bytes[index]);
        }
        return valid;
    }

    private static int exponentOf(byte[] bytes, int from, int to) {
        int magnitude = 0;
        for (int index = isSign(bytes[from]) ? from + 1 : from; index < to; index++) {
            magnitude = Math.min(10 * magnitude + (bytes[index] - '0'), MAX_EXPONENT);
        }
        return bytes[from] == '-' ? -magnitude : magnitude;
    }

    private static double scale(long mantissa, int exponent) {
        if (mantissa == 0) {
            return 0;
        }
        int magnitude = Math.abs(exponent);
        double power = magnitude < POWERS_OF_TEN.length ? POWERS_OF_TEN[magnitude] : StrictMath.pow(10, magnitude);
        return exponent < 0 ? mantissa / power : mantissa * power;
    }
}
