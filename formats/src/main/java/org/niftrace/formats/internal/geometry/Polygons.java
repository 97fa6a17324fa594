package org.niftrace.formats.internal.geometry;

import java.nio.file.Path;
import java.util.Arrays;
import org.joml.Vector3d;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/** The faces of a file, as one list of vertex indices and the offset in it at which each face ends. */
public final class Polygons {
    private static final int MAX_CORNERS = 3 * Mesh.MAX_TRIANGLES;

    private final Path file;
    private int[] corners;

    /** Triangles at the start of the list need no entry here, which spares most files the whole array. */
    private int[] ends = {};

    private int cornerCount;
    private int count;
    private int leadingTriangles;

    /** Makes room for the expected number of triangles at once, and grows beyond that. */
    public Polygons(Path file, int expectedTriangles) {
        this.file = file;
        corners = new int[3 * expectedTriangles];
    }

    public void addCorner(int vertex) {
        if (cornerCount == corners.length) {
            corners = grown(corners);
        }
        corners[cornerCount++] = vertex;
    }

    /** Makes a face of the corners added since the last one. */
    public void endFace() {
        if (hasOnlyTriangles() && cornerCount == 3 * (count + 1)) {
            leadingTriangles++;
        } else {
            if (count - leadingTriangles == ends.length) {
                ends = grown(ends);
            }
            ends[count - leadingTriangles] = cornerCount;
        }
        count++;
    }

    public void clear() {
        cornerCount = 0;
        count = 0;
        leadingTriangles = 0;
    }

    public int count() {
        return count;
    }

    public int cornerCount() {
        return cornerCount;
    }

    /** The first corner of a face. */
    public int start(int face) {
        return end(face - 1);
    }

    /** One past the last corner of a face. */
    public int end(int face) {
        return face < leadingTriangles ? 3 * (face + 1) : ends[face - leadingTriangles];
    }

    public int vertex(int corner) {
        return corners[corner];
    }

    public void setVertex(int corner, int vertex) {
        corners[corner] = vertex;
    }

    /** A face's normal, as long as twice its area. For a face that is not flat, it is that of the best plane. */
    public Vector3d areaNormal(int face, float[] positions, Vector3d destination) {
        destination.zero();
        int start = start(face);
        for (int corner = start + 2; corner < end(face); corner++) {
            Triangles.addAreaNormal(positions, corners[start], corners[corner - 1], corners[corner], destination);
        }
        return destination;
    }

    boolean hasOnlyTriangles() {
        return leadingTriangles == count;
    }

    /** The list itself, which may be longer than {@link #cornerCount}. */
    int[] corners() {
        return corners;
    }

    public static BadInputException tooLarge(Path file) {
        return new BadInputException(file, "the mesh is over the limit of " + Mesh.MAX_TRIANGLES + " triangles");
    }

    private int[] grown(int[] values) {
        if (values.length >= MAX_CORNERS) {
            throw tooLarge(file);
        }
        return Arrays.copyOf(values, Scalars.clamp(2 * values.length, 1 << 10, MAX_CORNERS));
    }
}
