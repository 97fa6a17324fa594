package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.formats.internal.geometry.Polygons;

/** Makes normals for corners that have none, from the faces of the same smoothing group that meet there. */
final class SmoothingGroups {
    private SmoothingGroups() {}

    /** Returns the file's normals followed by the new ones, and points the corners at those. */
    static float[] addNormals(
            Polygons polygons,
            float[] positions,
            IntArrayList faceGroups,
            float[] normals,
            CornerNumbers cornerNormals) {
        FloatArrayList sums = FloatArrayList.wrap(normals);
        int firstNew = normals.length / 3;
        PairNumbers vertexGroupPairs = new PairNumbers(positions.length / 3);
        Vector3d area = new Vector3d();
        for (int face = 0; face < polygons.count(); face++) {
            int group = faceGroups.getInt(face);
            if (group == ObjGeometry.FLAT
                    || !polygons.areaNormal(face, positions, area).isFinite()) {
                continue;
            }
            for (int corner = polygons.start(face); corner < polygons.end(face); corner++) {
                if (cornerNormals.get(corner) == ObjList.NONE) {
                    int normal = firstNew + vertexGroupPairs.number(polygons.vertex(corner), group);
                    cornerNormals.set(corner, normal);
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
}
