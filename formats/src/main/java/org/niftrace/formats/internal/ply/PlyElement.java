package org.niftrace.formats.internal.ply;

import java.util.List;
import org.niftrace.formats.internal.text.Quotes;

/**
 * A run of records with the same properties, such as all vertices.
 *
 * @param name in lower case
 */
record PlyElement(String name, int count, List<PlyProperty> properties) {
    /** The index of the first property that has one of the names, or -1. */
    int indexOf(boolean list, String... names) {
        List<String> wanted = List.of(names);
        for (int index = 0; index < properties.size(); index++) {
            if (properties.get(index).isList() == list
                    && wanted.contains(properties.get(index).name())) {
                return index;
            }
        }
        return -1;
    }

    /** Names a record for a message, as in {@code face 12 of 300}. */
    String describe(int record) {
        return Quotes.shorten(name, 20) + " " + (record + 1) + " of " + count;
    }
}
