package org.niftrace.cli.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** The whole numbers from the first to the last, as in {@code --frames 3-7}. */
record Range(int first, int last) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

    int count() {
        return last - first + 1;
    }

    static Range parse(String text) {
        Matcher ends = FORM.matcher(text);
        if (!ends.matches()) {
            throw new TypeConversionException("expected a range such as 0-15, or one number, but was '" + text + "'");
        }
        int first = Integer.parseInt(ends.group(1));
        int last = ends.group(2) == null ? first : Integer.parseInt(ends.group(2));
        if (last < first) {
            throw new TypeConversionException("the range " + text + " ends before it starts");
        }
        return new Range(first, last);
    }
}
