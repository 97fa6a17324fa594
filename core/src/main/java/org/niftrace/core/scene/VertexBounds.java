package org.niftrace.core.scene;

import org.niftrace.core.internal.Checks;

/** Finds the box around vertices. */
final class VertexBounds {
    private final float[] min = {Float.MAX_VALUE, Float.MAX_VALUE, Float.MAX_VALUE};
    private final float[] max = {-Float.MAX_VALUE, -Float.MAX_VALUE, -Float.MAX_VALUE};

    private VertexBounds() {}

    /** Around the vertices that the corners name. */
    static Bounds of(float[] positions, int[] corners) {
        VertexBounds box = new VertexBounds();
        for (int vertex : corners) {
            box.include(positions, vertex);
        }
        return box.bounds();
    }

    /** Around all of them, which must be finite. */
    static Bounds of(float[] positions) {
        VertexBounds box = new VertexBounds();
        for (int vertex = 0; vertex < positions.length / 3; vertex++) {
            Checks.require(
                    Float.isFinite(positions[3 * vertex] + positions[3 * vertex + 1] + positions[3 * vertex + 2]),
                    "a vertex is too far away");
            box.include(positions, vertex);
        }
        return box.bounds();
    }

    private void include(float[] positions, int vertex) {
        for (int axis = 0; axis < 3; axis++) {
            float position = positions[3 * vertex + axis];
            if (position < min[axis]) {
                min[axis] = position;
            }
            if (position > max[axis]) {
                max[axis] = position;
            }
        }
    }

    private Bounds bounds() {
        return new Bounds(min[0], min[1], min[2], max[0], max[1], max[2]);
    }
}
