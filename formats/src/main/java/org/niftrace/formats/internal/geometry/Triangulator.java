package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.joml.Vector3d;

/**
 * Cuts faces into triangles of the same winding: convex ones as a fan, and others by clipping ears (Meisters,
 * "Polygons Have Ears", 1975) in the coordinate plane that shows the face largest.
 */
final class Triangulator {
    /** Clipping is cubic at worst. This bounds its time by the size of the file. */
    private static final long TESTS_PER_CORNER = 20_000;

    private final Polygons polygons;
    private final float[] positions;
    private final Triangles triangles;
    private final Vector3d normal = new Vector3d();

    // The outline of the current face: a counter-clockwise ring of its corners, numbered from 0.
    private double[] across = {};
    private double[] up = {};
    private int[] next = {};
    private int[] previous = {};
    private final IntArrayList dents = new IntArrayList();
    private int face;
    private int tangledFaces;

    Triangulator(Polygons polygons, float[] positions, Triangles triangles) {
        this.polygons = polygons;
        this.positions = positions;
        this.triangles = triangles;
    }

    /** How many faces had no proper triangulation within reach, and were finished as fans. */
    int tangledFaces() {
        return tangledFaces;
    }

    /** Adds two triangles fewer than the face has corners. One with under three gives a degenerate triangle. */
    void cut(int face) {
        this.face = face;
        int size = polygons.end(face) - polygons.start(face);
        if (size > 3) {
            project(size);
            fan(dents.isEmpty() ? 0 : clipEars(size));
        } else if (size > 0) {
            emit(0, Math.min(1, size - 1), size - 1);
        }
    }

    private void project(int size) {
        if (next.length < size) {
            across = new double[2 * size];
            up = new double[2 * size];
            next = new int[2 * size];
            previous = new int[2 * size];
        }
        int axis = polygons.areaNormal(face, positions, normal).maxComponent();
        double mirror = normal.get(axis) < 0 ? -1 : 1;
        for (int corner = 0; corner < size; corner++) {
            across[corner] = mirror * positions[3 * vertex(corner) + (axis + 1) % 3];
            up[corner] = positions[3 * vertex(corner) + (axis + 2) % 3];
            next[corner] = corner + 1 < size ? corner + 1 : 0;
            previous[next[corner]] = corner;
        }
        dents.clear();
        for (int corner = 0; corner < size; corner++) {
            if (turn(corner) <= 0) {
                dents.add(corner);
            }
        }
    }

    /** Returns a corner of the ring that is left, which is a triangle unless the face is tangled. */
    private int clipEars(int size) {
        int corner = 0;
        int left = size;
        int misses = 0;
        for (long tests = TESTS_PER_CORNER * size; left > 3 && misses < left && tests > 0; tests -= dents.size()) {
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
        for (int index = 0; index < dents.size(); index++) {
            int dent = dents.getInt(index);
            boolean inside =
                    side(before, tip, dent) >= 0 && side(tip, after, dent) >= 0 && side(after, before, dent) >= 0;
            // The cut that joins a hole to its outline passes through the same points twice.
            if (inside
                    && previous[dent] != dent
                    && !coincide(dent, before)
                    && !coincide(dent, tip)
                    && !coincide(dent, after)) {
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

    private void fan(int hub) {
        for (int corner = next[hub]; next[corner] != hub; corner = next[corner]) {
            emit(hub, corner, next[corner]);
        }
    }

    private double turn(int corner) {
        return side(previous[corner], corner, next[corner]);
    }

    /** Positive if the point lies left of the line. */
    private double side(int from, int to, int point) {
        return (across[to] - across[from]) * (up[point] - up[from])
                - (up[to] - up[from]) * (across[point] - across[from]);
    }

    private boolean coincide(int first, int second) {
        return across[first] == across[second] && up[first] == up[second];
    }

    private void emit(int first, int second, int third) {
        triangles.add(vertex(first), vertex(second), vertex(third));
    }

    private int vertex(int corner) {
        return polygons.vertex(polygons.start(face) + corner);
    }
}
