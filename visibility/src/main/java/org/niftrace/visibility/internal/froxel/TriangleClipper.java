package org.niftrace.visibility.internal.froxel;

import org.niftrace.core.internal.Scalars;

/**
 * Finds exactly the froxels that a triangle touches, by clipping it to each slice and row. Unlike the paper's
 * supersampling, that leaves no gaps in a surface that is seen edge-on. One thread's scratch memory.
 */
final class TriangleClipper {
    /** A triangle that is clipped by two planes has at most five corners. */
    private static final int MAX_CORNERS = 5;

    private final FroxelSpace space;
    private final FroxelGrid grid;

    /** Three numbers a corner, as {@link ViewCell#toFroxels} gives them. */
    private final float[] triangle = new float[3 * 3];

    private final float[] behindFront = new float[3 * MAX_CORNERS];
    private final float[] inSlice = new float[3 * MAX_CORNERS];

    TriangleClipper(FroxelSpace space, FroxelGrid grid) {
        this.space = space;
        this.grid = grid;
    }

    /** Adds a triangle's froxels in the slices of a range. The corners are indices of triples in the array. */
    void add(float[] vertices, int first, int second, int third, FroxelRange range) {
        System.arraycopy(vertices, 3 * first, triangle, 0, 3);
        System.arraycopy(vertices, 3 * second, triangle, 3, 3);
        System.arraycopy(vertices, 3 * third, triangle, 6, 3);
        for (int slice = range.front; slice <= range.back; slice++) {
            int corners = clip(triangle, 3, space.startOf(slice), 1, behindFront);
            corners = clip(behindFront, corners, space.startOf(slice + 1), -1, inSlice);
            float top = Float.POSITIVE_INFINITY;
            float bottom = Float.NEGATIVE_INFINITY;
            for (int corner = 0; corner < 3 * corners; corner += 3) {
                inSlice[corner] /= inSlice[corner + 2];
                inSlice[corner + 1] /= inSlice[corner + 2];
                top = Math.min(top, inSlice[corner + 1]);
                bottom = Math.max(bottom, inSlice[corner + 1]);
            }
            int lastRow = Math.min(space.side - 1, space.columnOf(bottom));
            for (int row = Math.max(0, space.columnOf(top)); row <= lastRow; row++) {
                addRow(corners, row, slice);
            }
        }
    }

    /** Adds the polygon's span in a row. It is convex, so the span's ends lie on its edges. */
    private void addRow(int corners, int row, int slice) {
        float left = Float.POSITIVE_INFINITY;
        float right = Float.NEGATIVE_INFINITY;
        for (int to = 0, from = 3 * corners - 3; to < 3 * corners; from = to, to += 3) {
            float fromY = inSlice[from + 1];
            float toY = inSlice[to + 1];
            if (Math.max(fromY, toY) >= row && Math.min(fromY, toY) <= row + 1) {
                float slope = fromY == toY ? 0 : (inSlice[to] - inSlice[from]) / (toY - fromY);
                float entry = inSlice[from] + slope * (Scalars.clamp(fromY, row, row + 1f) - fromY);
                float exit = inSlice[to] + slope * (Scalars.clamp(toY, row, row + 1f) - toY);
                left = Math.min(left, Math.min(entry, exit));
                right = Math.max(right, Math.max(entry, exit));
            }
        }
        grid.addRun(Math.max(0, space.columnOf(left)), Math.min(space.side - 1, space.columnOf(right)), row, slice);
    }

    /** Sutherland-Hodgman: keeps what lies behind a depth, or in front for sign -1. Returns the corner count. */
    private static int clip(float[] polygon, int corners, float depth, float sign, float[] kept) {
        int end = 0;
        for (int to = 0, from = 3 * corners - 3; to < 3 * corners; from = to, to += 3) {
            float fromInside = sign * (polygon[from + 2] - depth);
            float toInside = sign * (polygon[to + 2] - depth);
            if ((fromInside < 0) != (toInside < 0)) {
                // In doubles, since a floor may reach a million froxels beyond the grid.
                double fraction = fromInside / ((double) fromInside - toInside);
                kept[end++] = (float) (polygon[from] + fraction * ((double) polygon[to] - polygon[from]));
                kept[end++] = (float) (polygon[from + 1] + fraction * ((double) polygon[to + 1] - polygon[from + 1]));
                kept[end++] = depth;
            }
            if (toInside >= 0) {
                System.arraycopy(polygon, to, kept, end, 3);
                end += 3;
            }
        }
        return end / 3;
    }
}
