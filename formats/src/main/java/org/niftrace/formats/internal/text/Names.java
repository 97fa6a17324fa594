package org.niftrace.formats.internal.text;

import java.text.Normalizer;
import java.util.Set;

/** Makes names that look the same compare as equal. */
public final class Names {
    private Names() {}

    /** macOS writes an accent as a character after its letter, and other systems write the two as one. */
    public static String composed(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
    }

    /** The name, with a number if it is among those taken. The result is added to them. */
    public static String unique(String name, Set<String> taken) {
        String unique = name;
        for (int number = taken.size() + 1; !taken.add(unique); number++) {
            unique = name + " #" + number;
        }
        return unique;
    }
}
