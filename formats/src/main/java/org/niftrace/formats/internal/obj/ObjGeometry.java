package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.Arrays;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.text.LineScanner;

/** Collects the statements of an OBJ file that describe its shape. */
final class ObjGeometry {
    /** The smoothing group of faces that are shaded flat. */
    static final int FLAT = 0;

    private final Path file;
    private final LineScanner lines;
    private final Recentring recentring;
    private final ObjList positions = new ObjList("vertex", 3);
    private final ObjList colors = new ObjList("colour", VertexColors.CHANNELS);
    private final ObjList textureCoordinates = new ObjList("texture coordinate", 2);
    private final ObjList normals = new ObjList("normal", 3);
    private final Polygons polygons;
    private final CornerNumbers cornerCoordinates = new CornerNumbers();
    private final CornerNumbers cornerNormals = new CornerNumbers();
    private final IntArrayList faceSlots = new IntArrayList();
    private final IntArrayList faceGroups = new IntArrayList();
    private int smoothingGroup = FLAT;

    ObjGeometry(Path file, LineScanner lines, Recentring recentring) {
        this.recentring = recentring;
        this.file = file;
        this.lines = lines;
        polygons = new Polygons(file, 0);
    }

    /** After x, y and z may come a weight, which only curves use, or a colour. */
    void readPosition() {
        if (positions.count() == RawMesh.MAX_VERTICES) {
            throw lines.error("the mesh is over the limit of " + RawMesh.MAX_VERTICES + " vertices");
        }
        int start = 3 * positions.count();
        for (int axis = 0; axis < 3; axis++) {
            positions.add(recentring.round(start + axis, lines.number()));
        }
        double weightOrRed = lines.hasWord() ? lines.number() : 1;
        if (lines.hasWord()) {
            padColors(positions.count() - 1);
            colors.add(weightOrRed);
            colors.add(lines.number());
            colors.add(lines.number());
            colors.add(1);
        }
    }

    void readTextureCoordinate() {
        textureCoordinates.add(lines.number());
        // OBJ's v runs upwards, and a texture's runs downwards.
        textureCoordinates.add(1 - (lines.hasWord() ? lines.number() : 0));
    }

    void readNormal() {
        for (int axis = 0; axis < 3; axis++) {
            normals.add(lines.number());
        }
    }

    void readSmoothingGroup() {
        if (!lines.hasWord() || lines.takeKeyword("off") || lines.takeKeyword("null")) {
            smoothingGroup = FLAT;
        } else {
            // Groups are only compared, so one that fills 32 bits may wrap around.
            smoothingGroup = lines.takeKeyword("on") ? 1 : (int) (long) lines.number();
        }
    }

    void readFace(int materialSlot) {
        int first = polygons.cornerCount();
        while (lines.hasWord()) {
            readCorner();
        }
        int last = polygons.cornerCount() - 1;
        if (lines.isUnterminated() && (last < first + 2 || !haveSameParts(first, last))) {
            throw lines.error("the file is cut off in a face");
        }
        polygons.endFace();
        faceSlots.add(materialSlot);
        faceGroups.add(smoothingGroup);
    }

    RawMesh finish() {
        if (polygons.count() == 0) {
            throw new BadInputException(file, "the file has no faces");
        }
        float[] points = positions.finish(file);
        recentring.apply(points);
        float[] coordinates = textureCoordinates.finish(file);
        float[] directions = cornerNormals.addSmoothNormals(polygons, points, faceGroups, normals.finish(file));
        RawMesh separate =
                new RawMesh(polygons, points, directions, coordinates, linearColors(), faceSlots.toIntArray(), false);
        return CornerNumbers.join(separate, cornerCoordinates, cornerNormals);
    }

    /** One of {@code v}, {@code v/vt}, {@code v//vn} and {@code v/vt/vn}. */
    private void readCorner() {
        int corner = polygons.cornerCount();
        polygons.addCorner(positions.readReference(lines));
        if (lines.take('/')) {
            boolean secondSlash = lines.take('/');
            if (!secondSlash && lines.isInWord()) {
                cornerCoordinates.set(corner, textureCoordinates.readReference(lines));
                secondSlash = lines.take('/');
            }
            if (secondSlash && lines.isInWord()) {
                cornerNormals.set(corner, normals.readReference(lines));
            }
        }
        if (lines.isInWord()) {
            throw lines.expected("the end of a face's corner");
        }
    }

    private boolean haveSameParts(int corner, int other) {
        return (cornerCoordinates.get(corner) == ObjList.NONE) == (cornerCoordinates.get(other) == ObjList.NONE)
                && (cornerNormals.get(corner) == ObjList.NONE) == (cornerNormals.get(other) == ObjList.NONE);
    }

    /** Marks vertices without a colour by an alpha of 0, until the scale of the others is known. */
    private void padColors(int vertexCount) {
        while (colors.count() < vertexCount) {
            colors.add(0);
        }
    }

    private float[] linearColors() {
        padColors(colors.count() == 0 ? 0 : positions.count());
        float[] values = colors.finish(file);
        VertexColors.decodeSrgb(values, VertexColors.areByteLevels(values) ? VertexColors.BYTE_SCALE : 1);
        for (int start = 0; start < values.length; start += VertexColors.CHANNELS) {
            if (values[start + VertexColors.ALPHA] == 0) {
                Arrays.fill(values, start, start + VertexColors.CHANNELS, 1);
            }
        }
        return values;
    }
}
