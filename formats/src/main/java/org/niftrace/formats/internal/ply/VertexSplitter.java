package org.niftrace.formats.internal.ply;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.joml.Vector3d;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Gives a vertex a copy for each pair of texture coordinates and each colour that its corners have. */
final class VertexSplitter {
    private static final int NONE = -1;

    /** Older copies are not searched, which keeps the centre of a large fan from taking quadratic time. */
    private static final int MAX_SEARCHED = 16;

    /** Two texture coordinates, and then a colour. */
    private static final int WIDTH = 2 + VertexColors.CHANNELS;

    /** Tells the values at one corner of a face. */
    @FunctionalInterface
    interface CornerValues {
        /** Writes two texture coordinates, and then the four channels of a colour. */
        void get(int face, int corner, float[] values);
    }

    /** For each of the file's vertices, its latest copy. */
    private final int[] latest;

    private final IntArrayList earlier = new IntArrayList();
    private final IntArrayList sources = new IntArrayList();
    private final FloatArrayList values = new FloatArrayList();

    private VertexSplitter(int vertexCount) {
        latest = new int[vertexCount];
        Arrays.fill(latest, NONE);
    }

    /** Renumbers the corners of the mesh's polygons. The result has texture coordinates and colours only if asked. */
    static RawMesh split(RawMesh shared, CornerValues corners, boolean mapped, boolean colored, int[] faceSlots) {
        Polygons polygons = shared.polygons();
        // Normals that were made after the split would show each seam as a crease.
        float[] normals = MeshCleaner.isAllZero(shared.normals()) ? smoothNormals(shared) : shared.normals();
        VertexSplitter splitter = new VertexSplitter(shared.positions().length / 3);
        float[] wanted = new float[WIDTH];
        for (int face = 0; face < polygons.count(); face++) {
            for (int corner = polygons.start(face); corner < polygons.end(face); corner++) {
                corners.get(face, corner, wanted);
                polygons.setVertex(corner, splitter.copyOf(polygons.vertex(corner), wanted));
            }
        }
        return new RawMesh(
                polygons,
                splitter.gather(shared.positions()),
                splitter.gather(normals),
                splitter.columns(0, mapped ? 2 : 0),
                splitter.columns(2, colored ? VertexColors.CHANNELS : 0),
                faceSlots,
                true);
    }

    private int copyOf(int vertex, float[] wanted) {
        int copy = latest[vertex];
        for (int searched = 0; copy != NONE && searched < MAX_SEARCHED; searched++) {
            if (Arrays.equals(values.elements(), WIDTH * copy, WIDTH * (copy + 1), wanted, 0, WIDTH)) {
                return copy;
            }
            copy = earlier.getInt(copy);
        }
        earlier.add(latest[vertex]);
        latest[vertex] = sources.size();
        sources.add(vertex);
        values.addElements(values.size(), wanted);
        return latest[vertex];
    }

    private float[] gather(float[] vectors) {
        float[] copies = new float[3 * sources.size()];
        for (int copy = 0; copy < sources.size(); copy++) {
            System.arraycopy(vectors, 3 * sources.getInt(copy), copies, 3 * copy, 3);
        }
        return copies;
    }

    private float[] columns(int first, int width) {
        float[] columns = new float[width * sources.size()];
        for (int copy = 0; copy < sources.size(); copy++) {
            values.getElements(WIDTH * copy + first, columns, width * copy, width);
        }
        return columns;
    }

    /** Weighted by area, and not yet of unit length. */
    private static float[] smoothNormals(RawMesh mesh) {
        Polygons polygons = mesh.polygons();
        float[] sums = new float[mesh.positions().length];
        Vector3d area = new Vector3d();
        for (int face = 0; face < polygons.count(); face++) {
            if (polygons.areaNormal(face, mesh.positions(), area).isFinite()) {
                for (int corner = polygons.start(face); corner < polygons.end(face); corner++) {
                    for (int axis = 0; axis < 3; axis++) {
                        sums[3 * polygons.vertex(corner) + axis] += (float) area.get(axis);
                    }
                }
            }
        }
        return sums;
    }
}
