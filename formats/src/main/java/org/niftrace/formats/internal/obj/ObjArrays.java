package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Collects the geometry of an OBJ file in memory. */
final class ObjArrays implements ObjSink {
    final Recentring recentring = new Recentring();

    private final Path file;
    private final FloatArrayList positions = new FloatArrayList();
    private final FloatArrayList colors = new FloatArrayList();
    private final FloatArrayList coordinates = new FloatArrayList();
    private final FloatArrayList normals = new FloatArrayList();
    private final Polygons polygons;
    private final CornerNumbers cornerCoordinates = new CornerNumbers();
    private final CornerNumbers cornerNormals = new CornerNumbers();
    private final IntArrayList faceSlots = new IntArrayList();
    private final IntArrayList faceGroups = new IntArrayList();

    ObjArrays(Path file) {
        this.file = file;
        polygons = new Polygons(file, 0);
    }

    @Override
    public void addPosition(double x, double y, double z) {
        if (positions.size() == 3 * RawMesh.MAX_VERTICES) {
            throw new BadInputException(file, "the mesh is over the limit of " + RawMesh.MAX_VERTICES + " vertices");
        }
        positions.add(recentring.round(positions.size(), x));
        positions.add(recentring.round(positions.size(), y));
        positions.add(recentring.round(positions.size(), z));
    }

    @Override
    public void setColor(double red, double green, double blue) {
        padColors(positions.size() / 3 - 1);
        colors.add((float) red);
        colors.add((float) green);
        colors.add((float) blue);
        colors.add(1);
    }

    @Override
    public void addCoordinates(double u, double v) {
        coordinates.add((float) u);
        coordinates.add((float) v);
    }

    @Override
    public void addNormal(double x, double y, double z) {
        normals.add((float) x);
        normals.add((float) y);
        normals.add((float) z);
    }

    @Override
    public void addCorner(int position, int coordinate, int normal) {
        if (coordinate != ObjList.NONE) {
            cornerCoordinates.set(polygons.cornerCount(), coordinate);
        }
        if (normal != ObjList.NONE) {
            cornerNormals.set(polygons.cornerCount(), normal);
        }
        polygons.addCorner(position);
    }

    @Override
    public void endFace(int materialSlot, int smoothingGroup) {
        polygons.endFace();
        faceSlots.add(materialSlot);
        faceGroups.add(smoothingGroup);
    }

    RawMesh finish() {
        float[] points = positions.toFloatArray();
        recentring.apply(points);
        float[] directions = cornerNormals.addSmoothNormals(polygons, points, faceGroups, normals.toFloatArray());
        padColors(colors.isEmpty() ? 0 : points.length / 3);
        float[] linear = colors.toFloatArray();
        ObjSink.decodeColors(linear, VertexColors.areByteLevels(linear));
        RawMesh separate = new RawMesh(
                polygons, points, directions, coordinates.toFloatArray(), linear, faceSlots.toIntArray(), false);
        return CornerNumbers.join(separate, cornerCoordinates, cornerNormals);
    }

    private void padColors(int vertexCount) {
        while (colors.size() < VertexColors.CHANNELS * vertexCount) {
            colors.add(0);
        }
    }
}
