package org.niftrace.formats.internal.text;

import java.util.Locale;

/** Shows text from a file in a message, which must stay one short line whatever the file holds. */
public final class Quotes {
    private static final int MAX_LENGTH = 40;
    private static final int MAX_PATH_LENGTH = 200;

    private Quotes() {}

    public static String quote(String text) {
        return '"' + shorten(text, MAX_LENGTH) + '"';
    }

    /** Leaves more room, because the end of a path matters most. */
    public static String quotePath(String path) {
        return '"' + shorten(path, MAX_PATH_LENGTH) + '"';
    }

    public static String shorten(String text, int maxLength) {
        StringBuilder shown = new StringBuilder();
        int index = 0;
        while (index < text.length() && shown.length() < maxLength) {
            int code = text.codePointAt(index);
            shown.append(isInvisible(code) ? String.format(Locale.ROOT, "<U+%04X>", code) : Character.toString(code));
            index += Character.charCount(code);
        }
        return index < text.length() ? shown + "..." : shown.toString();
    }

    /** A no-break space or a stray byte-order mark would make the text look right, and the message wrong. */
    private static boolean isInvisible(int code) {
        return Character.isISOControl(code)
                || Character.getType(code) == Character.FORMAT
                || (code != ' ' && Character.isSpaceChar(code));
    }
}
