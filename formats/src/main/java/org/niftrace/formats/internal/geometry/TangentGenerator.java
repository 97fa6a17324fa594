package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.scene.Mesh;

/**
 * Gives tangents to the primitives whose materials need some and that have none. Triangles keep their order and vertices
 * their numbers. A vertex whose corners disagree, as on the line where a texture is mirrored, gets copies at the end.
 */
public final class TangentGenerator {
    private static final int NONE = -1;

    /** The mesh with its tangents, which is the given one if it needed none. */
    public static final class Result {
        private final Mesh mesh;
        private final int[] originals;

        private Result(Mesh mesh, int[] originals) {
            this.mesh = mesh;
            this.originals = originals;
        }

        public Mesh mesh() {
            return mesh;
        }

        /** The vertex of the given mesh that one of this mesh came from. */
        public int source(int vertex) {
            int copy = vertex - (mesh.vertexCount() - originals.length);
            return copy < 0 ? vertex : originals[copy];
        }
    }

    private record Group(int primitive, TangentFrame frame) {}

    private final Mesh mesh;
    private final int[] corners;
    private final FloatArrayList tangents;
    private final BitSet assigned = new BitSet();

    /** For each copy, the vertex that it is of. */
    private final IntArrayList originals = new IntArrayList();

    /** Links each vertex to its next copy. */
    private final IntArrayList nextCopies;

    private TangentGenerator(Mesh mesh) {
        this.mesh = mesh;
        corners = IntStream.range(0, 3 * mesh.triangleCount())
                .map(corner -> mesh.vertex(corner / 3, corner % 3))
                .toArray();
        tangents = FloatArrayList.wrap(withCopies(4, mesh.hasTangents() ? mesh::tangent : (vertex, component) -> 0));
        nextCopies = IntArrayList.wrap(
                IntStream.generate(() -> NONE).limit(mesh.vertexCount()).toArray());
    }

    /**
     * Tangents are not averaged between primitives.
     *
     * @param frames that of each material slot
     * @param primitiveStarts the first vertex of each primitive, in rising order; none for a mesh of one primitive
     */
    public static Result addMissing(Mesh mesh, List<Optional<TangentFrame>> frames, int... primitiveStarts) {
        if (frames.stream().allMatch(Optional::isEmpty)) {
            return new Result(mesh, new int[0]);
        }
        Map<Group, IntArrayList> groups = new LinkedHashMap<>();
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            TangentFrame frame = frames.get(mesh.materialSlot(triangle)).orElse(null);
            if (frame != null && mesh.hasTextureCoordinates(frame.coordinateSet()) && lacksTangents(mesh, triangle)) {
                int found = Arrays.binarySearch(primitiveStarts, mesh.vertex(triangle, 0));
                groups.computeIfAbsent(new Group(found < 0 ? -found - 2 : found, frame), added -> new IntArrayList())
                        .add(triangle);
            }
        }
        if (groups.isEmpty()) {
            return new Result(mesh, new int[0]);
        }
        TangentGenerator generator = new TangentGenerator(mesh);
        groups.forEach((group, triangles) -> generator.generate(triangles.toIntArray(), group.frame));
        return generator.build();
    }

    private static boolean lacksTangents(Mesh mesh, int triangle) {
        for (int index = 0; mesh.hasTangents() && index < 3 * 3; index++) {
            if (mesh.tangent(mesh.vertex(triangle, index / 3), index % 3) != 0) {
                return false;
            }
        }
        return true;
    }

    private void generate(int[] triangles, TangentFrame frame) {
        MikkTSpace.cornerTangents(mesh, triangles, frame).ifPresent(values -> {
            for (int index = 0; index < 3 * triangles.length; index++) {
                int corner = 3 * triangles[index / 3] + index % 3;
                corners[corner] = vertexWith(corners[corner], values, 4 * index);
            }
        });
    }

    /** The vertex or a copy of it, with the tangent that starts at an index. */
    private int vertexWith(int original, float[] values, int start) {
        if (!assigned.get(original)) {
            assigned.set(original);
            tangents.setElements(4 * original, values, start, 4);
            return original;
        }
        for (int vertex = original; vertex != NONE; vertex = nextCopies.getInt(vertex)) {
            if (Arrays.equals(tangents.elements(), 4 * vertex, 4 * vertex + 4, values, start, start + 4)) {
                return vertex;
            }
        }
        int copy = nextCopies.size();
        nextCopies.add(nextCopies.getInt(original));
        nextCopies.set(original, copy);
        originals.add(original);
        tangents.addElements(tangents.size(), values, start, 4);
        return copy;
    }

    private Result build() {
        if (assigned.isEmpty()) {
            return new Result(mesh, new int[0]);
        }
        Mesh.Builder result = Mesh.builder(withCopies(3, mesh::position), corners)
                .tangents(tangents.toFloatArray())
                .materialSlots(IntStream.range(0, mesh.triangleCount())
                        .map(mesh::materialSlot)
                        .toArray());
        if (mesh.hasNormals()) {
            result.normals(withCopies(3, mesh::normal));
        }
        if (mesh.hasColors()) {
            result.colors(withCopies(4, mesh::color));
        }
        IntStream.range(0, Mesh.COORDINATE_SETS)
                .filter(mesh::hasTextureCoordinates)
                .forEach(set -> result.textureCoordinates(
                        set, withCopies(2, (vertex, axis) -> mesh.textureCoordinate(set, vertex, axis))));
        Result plain = new Result(result.build(), originals.toIntArray());
        return new Result(Deformation.carry(mesh, plain.mesh, plain::source), plain.originals);
    }

    private interface Attribute {
        float at(int vertex, int component);
    }

    private float[] withCopies(int width, Attribute attribute) {
        float[] values = new float[width * (mesh.vertexCount() + originals.size())];
        for (int index = 0; index < values.length; index++) {
            int copy = index / width - mesh.vertexCount();
            values[index] = attribute.at(copy < 0 ? index / width : originals.getInt(copy), index % width);
        }
        return values;
    }
}
