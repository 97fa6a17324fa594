package org.niftrace.formats.internal.gltf;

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
    Accessor require(int leastCount, int leastWidth) {
        if (count < leastCount) {
            throw entry.error("it has " + count + " elements, but " + leastCount + " are needed");
        }
        if (width < leastWidth) {
            throw entry.error("its elements have " + width + " numbers, but " + leastWidth + " are needed");
        }
        return this;
    }

    /** A number that is a place in a list of {@code limit} things of some {@code kind}. */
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
}
