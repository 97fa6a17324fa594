package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntUnaryOperator;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.VertexColors;

/** An optional normal or texture coordinate index for each face corner. Takes no memory if no corner has one. */
final class CornerNumbers {
    private static final float[] ABSENT = {};

    private final IntArrayList numbers = new IntArrayList();

    int get(int corner) {
        return corner < numbers.size() ? numbers.getInt(corner) : ObjList.NONE;
    }

    void set(int corner, int number) {
        while (numbers.size() <= corner) {
            numbers.add(ObjList.NONE);
        }
        numbers.set(corner, number);
    }

    boolean isEmpty() {
        return numbers.isEmpty();
    }

    /**
     * Makes normals for the corners that have none, from the faces of the same smoothing group that meet there. Returns
     * the file's normals followed by the new ones, and points the corners at those.
     */
    float[] addSmoothNormals(Polygons polygons, float[] positions, IntArrayList faceGroups, float[] normals) {
        FloatArrayList sums = FloatArrayList.wrap(normals);
        int firstNew = normals.length / 3;
        PairNumbers vertexGroupPairs = new PairNumbers(positions.length / 3);
        Vector3d area = new Vector3d();
        for (int face = 0; face < polygons.count(); face++) {
            int group = faceGroups.getInt(face);
            if (group == ObjSink.FLAT
                    || !polygons.areaNormal(face, positions, area).isFinite()) {
                continue;
            }
            for (int corner = polygons.start(face); corner < polygons.end(face); corner++) {
                if (get(corner) == ObjList.NONE) {
                    int normal = firstNew + vertexGroupPairs.number(polygons.vertex(corner), group);
                    set(corner, normal);
                    accumulate(sums, normal, area);
                }
            }
        }
        return sums.toFloatArray();
    }

    private static void accumulate(FloatArrayList sums, int normal, Vector3dc area) {
        for (int axis = 0; axis < 3; axis++) {
            int index = 3 * normal + axis;
            if (index == sums.size()) {
                sums.add(0);
            }
            sums.set(index, sums.getFloat(index) + (float) area.get(axis));
        }
    }

    /**
     * OBJ numbers positions, texture coordinates and normals separately; a mesh needs one number for all three. Makes a
     * vertex of each combination that occurs, and renumbers the corners, which so far name positions.
     */
    static RawMesh join(RawMesh separate, CornerNumbers coordinates, CornerNumbers normals) {
        Polygons polygons = separate.polygons();
        if (coordinates.isEmpty() && normals.isEmpty()) {
            return new RawMesh(
                    polygons, separate.positions(), ABSENT, ABSENT, separate.colors(), separate.faceSlots(), false);
        }
        PairNumbers mapped = coordinates.renumber(polygons, separate.positions().length / 3);
        PairNumbers vertices = normals.renumber(polygons, mapped.count());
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
    private PairNumbers renumber(Polygons polygons, int vertexCount) {
        PairNumbers pairs = new PairNumbers(vertexCount);
        for (int corner = 0; corner < polygons.cornerCount(); corner++) {
            polygons.setVertex(corner, pairs.number(polygons.vertex(corner), get(corner)));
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
