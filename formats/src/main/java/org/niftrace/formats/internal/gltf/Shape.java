package org.niftrace.formats.internal.gltf;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.niftrace.formats.internal.geometry.Polygons;

/**
 * Everything that determines a mesh's geometry. Nodes with equal shapes share one mesh, even if they name different
 * glTF meshes.
 *
 * @param weights the weights of the morph targets
 * @param deforms whether an animation poses the mesh, which then stays in its rest pose
 */
record Shape(List<Part> parts, List<Double> weights, Optional<Entry> skin, boolean deforms) {
    /** The first vertex of each part that has triangles, given the triangles of all parts in their order. */
    IntList firstVertices(Polygons triangles) {
        IntList starts = new IntArrayList();
        int corner = 0;
        for (Part part : parts) {
            int end = Math.min(
                    triangles.cornerCount(), corner + 3 * Primitive.triangleCount(part.mode, part.indexCount()));
            IntStream.range(corner, end).map(triangles::vertex).min().ifPresent(starts::add);
            corner = end;
        }
        return starts;
    }

    /**
     * A primitive without its material.
     *
     * @param attributes accessors by their attributes' names, as are each of the {@code targets}
     * @param draco the extension that holds the data instead of the accessors
     */
    record Part(
            int mode,
            Map<String, Entry> attributes,
            Optional<Entry> indices,
            List<Map<String, Entry>> targets,
            Optional<DracoData> draco,
            int materialSlot) {
        /** How many vertices the primitive has, as the file claims. */
        int vertexCount() {
            return Objects.requireNonNull(attributes.get(Attribute.POSITION.name()))
                    .nonNegativeInt("count");
        }

        int indexCount() {
            return indices.map(accessor -> accessor.nonNegativeInt("count")).orElseGet(this::vertexCount);
        }
    }

    /** A view's compressed bytes, and the number that each attribute has in them. */
    record DracoData(Entry view, Map<String, Integer> identifiers) {}
}
