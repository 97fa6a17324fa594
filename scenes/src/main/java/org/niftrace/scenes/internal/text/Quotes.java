package org.niftrace.scenes.internal.text;

/** Shows text from a file in a message, which must stay one short line whatever the file holds. */
public final class Quotes {
    private static final int LONGEST = 40;
    private static final int LONGEST_PATH = 200;

    private Quotes() {}

    public static String quote(String text) {
        return '"' + shorten(text, LONGEST) + '"';
    }

    /** Leaves more room, because the end of a path matters most. */
    public static String quotePath(String path) {
        return '"' + shorten(path, LONGEST_PATH) + '"';
    }

    public static String shorten(String text, int longest) {
        StringBuilder shown = new StringBuilder();
        text.codePoints()
                .limit(longest)
                .forEach(code -> shown.appendCodePoint(Character.isISOControl(code) ? '?' : code));
        return shown.length() < text.length() ? shown + "..." : shown.toString();
    }
}
