package org.niftrace.scenes.internal.scenefile;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.niftrace.formats.internal.text.Names;

/** Hands out the keys of one table, as near to the wanted names as they can be. */
final class UniqueNames {
    private static final int LONGEST = 1000;

    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> lastNumbers = new HashMap<>();

    String claim(String wanted) {
        // Names are compared as a reader will see them, which is after UTF-8 has dropped any half of a character.
        byte[] encoded = wanted.substring(0, Math.min(wanted.length(), LONGEST)).getBytes(StandardCharsets.UTF_8);
        String stem = Names.composed(new String(encoded, StandardCharsets.UTF_8));
        String name = stem;
        while (!taken.add(name)) {
            name = stem + " " + (1 + lastNumbers.merge(stem, 1, Integer::sum));
        }
        return name;
    }
}
