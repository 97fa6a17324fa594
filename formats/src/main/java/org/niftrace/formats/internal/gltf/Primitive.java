package org.niftrace.formats.internal.gltf;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The triangles of one primitive, with just the vertices that they use, since primitives may share long accessors. */
final class Primitive {
    static final int TRIANGLES = 4;
    static final int STRIP = 5;
    static final int FAN = 6;

    private final Map<String, Accessor> accessors;
    private final int storedVertices;
    private final int[] corners;
    private final int[] sources;
    private final Map<Attribute, float[]> values = new EnumMap<>(Attribute.class);

    /** The accessors are those of the attributes by name, and include the positions. */
    Primitive(int mode, Accessor indices, Map<String, Accessor> accessors) {
        this.accessors = accessors;
        storedVertices =
                Objects.requireNonNull(accessors.get(Attribute.POSITION.name())).count();
        corners = new int[3 * triangleCount(mode, indices.count())];
        Arrays.setAll(
                corners, corner -> indices.index(element(mode, corner / 3, corner % 3), 0, storedVertices, "vertex"));
        sources = renumber(corners);
        for (Attribute attribute : Attribute.values()) {
            accessor(attribute.name(), attribute.minWidth)
                    .ifPresent(found -> values.put(attribute, gather(attribute, found)));
        }
    }

    static int triangleCount(int mode, int indexCount) {
        return mode == TRIANGLES ? indexCount / 3 : Math.max(0, indexCount - 2);
    }

    int[] corners() {
        return corners;
    }

    int vertexCount() {
        return sources.length;
    }

    /** A vertex's element in the accessors. */
    int source(int vertex) {
        return sources[vertex];
    }

    Optional<Accessor> accessor(String name, int minWidth) {
        return Optional.ofNullable(accessors.get(name)).map(found -> found.require(storedVertices, minWidth));
    }

    /** The array itself, which is empty if the primitive lacks the attribute. */
    float[] values(Attribute attribute) {
        return values.getOrDefault(attribute, new float[0]);
    }

    /** Adds a morph target's weighted displacements to one attribute. */
    void displace(Attribute attribute, Accessor target, double weight) {
        float[] displaced = values(attribute);
        int width = Math.min(attribute.width, target.require(storedVertices, 1).width());
        for (int vertex = 0; vertex < displaced.length / attribute.width; vertex++) {
            for (int component = 0; component < width; component++) {
                displaced[attribute.width * vertex + component] +=
                        (float) (weight * target.get(sources[vertex], component));
            }
        }
    }

    /**
     * The element of the index accessor for a corner. Every other triangle of a strip is flipped to keep the winding.
     */
    private static int element(int mode, int triangle, int corner) {
        return switch (mode) {
            case STRIP -> triangle + (triangle % 2 == 0 || corner == 0 ? corner : 3 - corner);
            case FAN -> corner == 2 ? 0 : triangle + corner + 1;
            default -> 3 * triangle + corner;
        };
    }

    /** Numbers the vertices that occur from 0, in their old order, and returns their old numbers. */
    private static int[] renumber(int[] corners) {
        BitSet used = new BitSet();
        Arrays.stream(corners).forEach(used::set);
        int[] sources = used.stream().toArray();
        if (sources.length < used.length()) {
            Arrays.setAll(corners, corner -> Arrays.binarySearch(sources, corners[corner]));
        }
        return sources;
    }

    private float[] gather(Attribute attribute, Accessor accessor) {
        float[] gathered = new float[attribute.width * sources.length];
        for (int vertex = 0; vertex < sources.length; vertex++) {
            for (int component = 0; component < attribute.width; component++) {
                gathered[attribute.width * vertex + component] = component < accessor.width()
                        ? (float) accessor.get(sources[vertex], component)
                        : attribute.fallback;
            }
        }
        return gathered;
    }
}
