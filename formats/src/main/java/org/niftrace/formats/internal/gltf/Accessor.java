package org.niftrace.formats.internal.gltf;

import org.joml.Quaterniond;
import org.joml.Vector3d;

/** A list of {@code count} elements of {@code width} numbers each, which are decoded as they are asked for. */
record Accessor(Entry entry, int count, int width, Values values) {
    /** Where the numbers come from. */
    @FunctionalInterface
    interface Values {
        double get(int element, int component);
    }

    double get(int element, int component) {
        return values.get(element, component);
    }

    /** Refuses an accessor too small for its use. */
    Accessor require(int minCount, int minWidth) {
        if (count < minCount) {
            throw entry.error("it has " + count + " elements, but " + minCount + " are needed");
        }
        if (width < minWidth) {
            throw entry.error("its elements have " + width + " numbers, but " + minWidth + " are needed");
        }
        return this;
    }

    /** Reads an index into a list of {@code limit} items, and checks it. {@code kind} names the items in the error. */
    int index(int element, int component, int limit, String kind) {
        double index = get(element, component);
        if (!(index >= 0 && index < limit)) {
            throw entry.error("element " + element + " uses " + kind + " " + (long) index + ", but there are " + limit);
        }
        return (int) index;
    }

    Vector3d vector(int element) {
        return new Vector3d(get(element, 0), get(element, 1), get(element, 2));
    }

    Quaterniond quaternion(int element) {
        return new Quaterniond(get(element, 0), get(element, 1), get(element, 2), get(element, 3));
    }
}
