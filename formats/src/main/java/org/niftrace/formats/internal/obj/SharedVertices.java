package org.niftrace.formats.internal.obj;

import java.util.function.IntUnaryOperator;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.VertexColors;

/** OBJ numbers positions, texture coordinates and normals separately; a mesh needs one number for all three. */
final class SharedVertices {
    private static final float[] ABSENT = {};

    private SharedVertices() {}

    /** Makes a vertex of each combination that occurs, and renumbers the corners, which so far name positions. */
    static RawMesh join(RawMesh separate, CornerNumbers coordinates, CornerNumbers normals) {
        Polygons polygons = separate.polygons();
        if (coordinates.isEmpty() && normals.isEmpty()) {
            return new RawMesh(
                    polygons, separate.positions(), ABSENT, ABSENT, separate.colors(), separate.faceSlots(), false);
        }
        PairNumbers mapped = renumber(polygons, separate.positions().length / 3, coordinates);
        PairNumbers vertices = renumber(polygons, mapped.count(), normals);
        int count = vertices.count();
        IntUnaryOperator positionOf = vertex -> mapped.first(vertices.first(vertex));
        IntUnaryOperator coordinateOf = vertex -> mapped.second(vertices.first(vertex));
        return new RawMesh(
                polygons,
                gather(separate.positions(), 3, count, positionOf),
                normals.isEmpty() ? ABSENT : gather(separate.normals(), 3, count, vertices::second),
                coordinates.isEmpty() ? ABSENT : gather(separate.textureCoordinates(), 2, count, coordinateOf),
                separate.colors().length == 0
                        ? ABSENT
                        : gather(separate.colors(), VertexColors.CHANNELS, count, positionOf),
                separate.faceSlots(),
                false);
    }

    /** Splits each vertex into one for each number that its corners have. */
    private static PairNumbers renumber(Polygons polygons, int vertexCount, CornerNumbers numbers) {
        PairNumbers pairs = new PairNumbers(vertexCount);
        for (int corner = 0; corner < polygons.cornerCount(); corner++) {
            polygons.setVertex(corner, pairs.number(polygons.vertex(corner), numbers.get(corner)));
        }
        return pairs;
    }

    /** A vertex without an entry gets zeros, which for a normal means flat shading. */
    private static float[] gather(float[] entries, int width, int vertexCount, IntUnaryOperator entryOfVertex) {
        float[] values = new float[width * vertexCount];
        for (int vertex = 0; vertex < vertexCount; vertex++) {
            int entry = entryOfVertex.applyAsInt(vertex);
            if (entry != ObjList.NONE) {
                System.arraycopy(entries, width * entry, values, width * vertex, width);
            }
        }
        return values;
    }
}
