package org.niftrace.formats.internal.ply;

import org.jspecify.annotations.Nullable;

/**
 * One value, or one list of values, in each record of an element.
 *
 * @param name in lower case
 * @param lengthType the type of the length that starts a list; null for a single value
 */
record PlyProperty(String name, PlyType type, @Nullable PlyType lengthType) {
    boolean isList() {
        return lengthType != null;
    }

    /** The type of the value that comes first, which is there even if a list is empty. */
    PlyType firstType() {
        return lengthType == null ? type : lengthType;
    }
}
