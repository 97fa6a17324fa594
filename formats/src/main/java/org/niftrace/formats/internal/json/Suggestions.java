package org.niftrace.formats.internal.json;

import java.util.Collection;
import java.util.StringJoiner;
import org.niftrace.core.Spelling;
import org.niftrace.formats.internal.text.Quotes;

/** Ends a message about an unknown name. */
public final class Suggestions {
    /** Keeps the message on one line. */
    private static final int MAX_LIST_LENGTH = 80;

    private Suggestions() {}

    /** Names the one that was probably meant, or else lists the known ones. */
    public static String forName(String name, Collection<String> known) {
        if (known.isEmpty()) {
            return "; the file defines none";
        }
        return Spelling.nearest(name, known)
                .map(nearest -> "; did you mean " + Quotes.quote(nearest) + "?")
                .orElseGet(() -> "; the known ones are " + list(known));
    }

    private static String list(Collection<String> names) {
        StringJoiner listed = new StringJoiner(", ");
        int left = names.size();
        for (String name : names) {
            String quoted = Quotes.quote(name);
            if (listed.length() > 0 && listed.length() + quoted.length() > MAX_LIST_LENGTH) {
                return listed + " and " + left + " more";
            }
            listed.add(quoted);
            left--;
        }
        return listed.toString();
    }
}
