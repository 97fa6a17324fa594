package org.niftrace.scenes.internal.scenefile;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.niftrace.formats.internal.text.Names;

/** Makes the keys of one JSON object unique, by numbering repeated names. */
final class UniqueNames {
    private static final int MAX_LENGTH = 1000;

    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> lastNumbers = new HashMap<>();

    String claim(String wanted) {
        // Compare names as they will be read back, after UTF-8 encoding has replaced any unpaired surrogate.
        byte[] encoded =
                wanted.substring(0, Math.min(wanted.length(), MAX_LENGTH)).getBytes(StandardCharsets.UTF_8);
        String stem = Names.composed(new String(encoded, StandardCharsets.UTF_8));
        String name = stem;
        while (!taken.add(name)) {
            name = stem + " " + (1 + lastNumbers.merge(stem, 1, Integer::sum));
        }
        return name;
    }
}
