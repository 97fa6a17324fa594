package org.niftrace.formats.internal.json;

import java.util.Collection;
import java.util.stream.Collectors;
import org.niftrace.core.Spelling;
import org.niftrace.formats.internal.text.Quotes;

/** Ends a message about an unknown name. */
public final class Suggestions {
    private static final int MAX_LISTED = 12;

    private Suggestions() {}

    /** Names the one that was probably meant, or else lists the known ones. */
    public static String forName(String name, Collection<String> known) {
        if (known.isEmpty()) {
            return "; the file defines none";
        }
        return Spelling.nearest(name, known)
                .map(nearest -> "; did you mean " + Quotes.quote(nearest) + "?")
                .orElseGet(() -> "; the known ones are "
                        + known.stream().limit(MAX_LISTED).map(Quotes::quote).collect(Collectors.joining(", "))
                        + (known.size() > MAX_LISTED ? " and " + (known.size() - MAX_LISTED) + " more" : ""));
    }
}
