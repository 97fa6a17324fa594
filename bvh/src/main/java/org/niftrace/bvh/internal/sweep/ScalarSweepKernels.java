package org.niftrace.bvh.internal.sweep;

import static org.niftrace.bvh.internal.sweep.TriangleSweep.DISTANCE;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.MOMENT;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.SIDES;

import org.niftrace.core.internal.Scalars;

/** The plain version of each kernel: the fallback, and the truth that the vector ones are tested against. */
final class ScalarSweepKernels implements SweepKernels {
    @Override
    public void invert(float[] block, int row, int count) {
        for (int offset = row; offset < row + count; offset++) {
            block[offset] = Scalars.clamp(1 / block[offset], -Float.MAX_VALUE, Float.MAX_VALUE);
        }
    }

    @Override
    public void markCrossings(float[] block, float[] boxes, int box, int bit, int[] masks, int first, int count) {
        for (int lane = 0; lane < count; lane++) {
            float entry = 0;
            float exit = block[END + lane];
            for (int axis = 0; axis < 3; axis++) {
                float origin = block[ORIGIN + axis * ROW + lane];
                float toLow = (boxes[box + axis] - origin) * block[DIRECTION + axis * ROW + lane];
                float toHigh = (boxes[box + 3 + axis] - origin) * block[DIRECTION + axis * ROW + lane];
                entry = Math.max(entry, Math.min(toLow, toHigh));
                exit = Math.min(exit, Math.max(toLow, toHigh));
            }
            masks[first + lane] |= entry <= exit * BoxSweep.EXIT_SLACK ? bit : 0;
        }
    }

    @Override
    public void findMoments(float[] block, int axis, int count) {
        int next = (axis + 1) % 3 * ROW;
        int last = (axis + 2) % 3 * ROW;
        for (int lane = 0; lane < count; lane++) {
            block[MOMENT + axis * ROW + lane] = block[ORIGIN + next + lane] * block[DIRECTION + last + lane]
                    - block[ORIGIN + last + lane] * block[DIRECTION + next + lane];
        }
    }

    @Override
    public void findSideProducts(float[] block, float[] triangles, int edge, int row, int count) {
        for (int lane = 0; lane < count; lane++) {
            block[row + lane] =
                    dot(block, DIRECTION + lane, triangles, edge) + dot(block, MOMENT + lane, triangles, edge + 3);
        }
    }

    @Override
    public boolean intersectPlane(float[] block, float[] triangles, int plane, int count) {
        boolean reached = false;
        for (int lane = 0; lane < count; lane++) {
            block[DISTANCE + lane] = (triangles[plane + 3] - dot(block, ORIGIN + lane, triangles, plane))
                    / dot(block, DIRECTION + lane, triangles, plane);
            reached |= block[DISTANCE + lane] > 0 && block[DISTANCE + lane] < block[END + lane];
        }
        return reached;
    }

    @Override
    public void keepHits(float[] block, float triangle, int count) {
        for (int lane = 0; lane < count; lane++) {
            float inverse = 1 / (block[SIDES + lane] + block[SIDES + ROW + lane] + block[SIDES + 2 * ROW + lane]);
            float u = block[SIDES + ROW + lane] * inverse;
            float v = block[SIDES + 2 * ROW + lane] * inverse;
            float distance = block[DISTANCE + lane];
            if (block[SIDES + lane] * inverse >= 0
                    && u >= 0
                    && v >= 0
                    && distance > 0
                    && distance < block[END + lane]
                    && block[TriangleSweep.SKIPPED + lane] != triangle) {
                block[END + lane] = distance;
                block[TriangleSweep.TRIANGLE + lane] = triangle;
                block[TriangleSweep.U + lane] = u;
                block[TriangleSweep.V + lane] = v;
            }
        }
    }

    private static float dot(float[] block, int offset, float[] factors, int first) {
        return block[offset] * factors[first]
                + block[offset + ROW] * factors[first + 1]
                + block[offset + 2 * ROW] * factors[first + 2];
    }
}
