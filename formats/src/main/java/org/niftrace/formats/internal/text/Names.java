package org.niftrace.formats.internal.text;

import java.text.Normalizer;

/** Makes names that look the same compare as equal. */
public final class Names {
    private Names() {}

    /** macOS writes an accent as a character after its letter, and other systems write the two as one. */
    public static String composed(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
    }
}
