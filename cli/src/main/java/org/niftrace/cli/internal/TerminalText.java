package org.niftrace.cli.internal;

import java.util.Locale;
import java.util.regex.Pattern;

/** Names come from other people's files, and a terminal would act on their control characters. */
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
