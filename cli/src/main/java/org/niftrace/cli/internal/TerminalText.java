package org.niftrace.cli.internal;

import java.util.Locale;
import java.util.regex.Pattern;

/** Escapes control characters. Names come from untrusted files, and could otherwise drive the terminal. */
final class TerminalText {
    /** Controls, line and paragraph separators, and the marks that reorder text. */
    private static final Pattern ACTIVE =
            Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]");

    private TerminalText() {}

    static String escape(String text) {
        return ACTIVE.matcher(text)
                .replaceAll(found ->
                        String.format(Locale.ROOT, "<U+%04X>", found.group().codePointAt(0)));
    }
}
