package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/**
 * Cuts faces into triangles of the same winding: convex ones as a fan, and others by clipping ears (Meisters,
 * "Polygons Have Ears", 1975) in the coordinate plane that shows the face largest.
 */
public final class Triangulator {
    /** Clipping is cubic at worst. This bounds its time by the size of the file. */
    private static final long TESTS_PER_CORNER = 20_000;

    /**
     * The triangles of one face.
     *
     * @param corners three of the face's corners for each
     * @param tangled whether the face crosses itself or is too intricate, so that they may overlap
     */
    public record Result(int[] corners, boolean tangled) {}

    private final Polygons polygons;
    private final float[] positions;
    private final Triangles triangles;
    private final Vector3d normal = new Vector3d();

    // The outline of the current face: a counter-clockwise ring of its corners, numbered from 0.
    private double[] planeX = {};
    private double[] planeY = {};
    private int[] next = {};
    private int[] previous = {};
    private final IntArrayList nonConvex = new IntArrayList();
    private int face;
    private int tangledFaces;

    Triangulator(Polygons polygons, float[] positions, Triangles triangles) {
        this.polygons = polygons;
        this.positions = positions;
        this.triangles = triangles;
    }

    /** Cuts one face, given as x, y and z of each of its three or more corners. */
    public static Result ofOutline(Path file, float[] outline) {
        int count = outline.length / 3;
        Polygons face = new Polygons(file, count);
        IntStream.range(0, count).forEach(face::addCorner);
        face.endFace();
        Triangles triangles = new Triangles(new int[3 * (count - 2)], new int[0], 0);
        Triangulator triangulator = new Triangulator(face, outline, triangles);
        triangulator.triangulate(0);
        return new Result(triangles.corners(), triangulator.tangledFaces > 0);
    }

    /** How many faces crossed themselves or ran out of ear tests, and were finished as fans. */
    int tangledFaces() {
        return tangledFaces;
    }

    /** Adds n - 2 triangles for a face of n corners. A face with one or two gives a degenerate triangle. */
    void triangulate(int face) {
        this.face = face;
        int size = polygons.end(face) - polygons.start(face);
        if (size > 3) {
            project(size);
            fan(nonConvex.isEmpty() ? 0 : clipEars(size));
        } else if (size > 0) {
            emit(0, Math.min(1, size - 1), size - 1);
        }
    }

    private void project(int size) {
        if (next.length < size) {
            planeX = new double[2 * size];
            planeY = new double[2 * size];
            next = new int[2 * size];
            previous = new int[2 * size];
        }
        int axis = polygons.areaNormal(face, positions, normal).maxComponent();
        double mirror = normal.get(axis) < 0 ? -1 : 1;
        for (int corner = 0; corner < size; corner++) {
            planeX[corner] = mirror * positions[3 * vertex(corner) + (axis + 1) % 3];
            planeY[corner] = positions[3 * vertex(corner) + (axis + 2) % 3];
            next[corner] = corner + 1 < size ? corner + 1 : 0;
            previous[next[corner]] = corner;
        }
        nonConvex.clear();
        for (int corner = 0; corner < size; corner++) {
            if (turn(corner) <= 0) {
                nonConvex.add(corner);
            }
        }
    }

    /** Returns a corner of the ring that is left, which is a triangle unless the face is tangled. */
    private int clipEars(int size) {
        int corner = 0;
        int left = size;
        int misses = 0;
        for (long tests = TESTS_PER_CORNER * size; left > 3 && misses < left && tests > 0; tests -= nonConvex.size()) {
            if (coincide(corner, next[corner]) || isEar(corner)) {
                emit(previous[corner], corner, next[corner]);
                next[previous[corner]] = next[corner];
                previous[next[corner]] = previous[corner];
                // A clipped corner is its own neighbour, which takes it out of the ear test.
                previous[corner] = corner;
                left--;
                misses = 0;
            } else {
                misses++;
            }
            corner = next[corner];
        }
        tangledFaces += hasReflexCorner(corner) ? 1 : 0;
        return corner;
    }

    /** Only a corner that is not convex can be the first to reach into an ear. */
    private boolean isEar(int tip) {
        if (!(turn(tip) > 0)) {
            return false;
        }
        int before = previous[tip];
        int after = next[tip];
        for (int index = 0; index < nonConvex.size(); index++) {
            int other = nonConvex.getInt(index);
            boolean inside =
                    side(before, tip, other) >= 0 && side(tip, after, other) >= 0 && side(after, before, other) >= 0;
            // The cut that joins a hole to its outline passes through the same points twice.
            if (inside
                    && previous[other] != other
                    && !coincide(other, before)
                    && !coincide(other, tip)
                    && !coincide(other, after)) {
                return false;
            }
        }
        return true;
    }

    private boolean hasReflexCorner(int first) {
        int corner = first;
        while (!(turn(corner) < 0) && next[corner] != first) {
            corner = next[corner];
        }
        return turn(corner) < 0;
    }

    private void fan(int apex) {
        for (int corner = next[apex]; next[corner] != apex; corner = next[corner]) {
            emit(apex, corner, next[corner]);
        }
    }

    private double turn(int corner) {
        return side(previous[corner], corner, next[corner]);
    }

    /** Positive if the point lies left of the line. */
    private double side(int from, int to, int point) {
        return (planeX[to] - planeX[from]) * (planeY[point] - planeY[from])
                - (planeY[to] - planeY[from]) * (planeX[point] - planeX[from]);
    }

    private boolean coincide(int first, int second) {
        return planeX[first] == planeX[second] && planeY[first] == planeY[second];
    }

    private void emit(int first, int second, int third) {
        triangles.add(vertex(first), vertex(second), vertex(third));
    }

    private int vertex(int corner) {
        return polygons.vertex(polygons.start(face) + corner);
    }
}
