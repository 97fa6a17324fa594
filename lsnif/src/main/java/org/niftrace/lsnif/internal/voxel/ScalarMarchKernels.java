package org.niftrace.lsnif.internal.voxel;

import static org.niftrace.lsnif.internal.voxel.GridRays.DIRECTION;
import static org.niftrace.lsnif.internal.voxel.GridRays.ORIGIN;
import static org.niftrace.lsnif.internal.voxel.GridRays.POSITION;
import static org.niftrace.lsnif.internal.voxel.GridRays.ROW;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.RayBatch;

/** The plain version of each kernel: the fallback, and the truth that the vector ones are tested against. */
final class ScalarMarchKernels implements MarchKernels {
    @Override
    public void enter(RayBatch batch, int first, int count, GridSpace space, boolean endless, GridRays rays) {
        for (int added = 0; added < count; added++) {
            int lane = rays.size + added;
            float square = 0;
            for (int axis = 0; axis < 3; axis++) {
                float scale = space.voxelsPerUnit().get(axis);
                float step = batch.direction.along(axis)[first + added] * scale;
                rays.values[DIRECTION + axis * ROW + lane] = step;
                rays.values[ORIGIN + axis * ROW + lane] = (batch.origin.along(axis)[first + added]
                                - space.corner().get(axis))
                        * scale;
                square += step * step;
            }
            rays.values[GridRays.DISTANCE_PER_VOXEL + lane] = 1 / Scalars.sqrt(square);
            float maxDistance = endless ? Float.POSITIVE_INFINITY : batch.maxDistance[first + added];
            clip(rays.values, lane, space.resolution(), maxDistance);
        }
    }

    private static void clip(float[] values, int lane, float side, float maxDistance) {
        float distancePerVoxel = values[GridRays.DISTANCE_PER_VOXEL + lane];
        float entry = 0;
        float exit = Float.POSITIVE_INFINITY;
        for (int offset = lane; offset < 3 * ROW; offset += ROW) {
            float direction = values[DIRECTION + offset] * distancePerVoxel;
            direction += direction < 0 ? -GridRays.TINY_DIRECTION : GridRays.TINY_DIRECTION;
            values[DIRECTION + offset] = direction;
            float nearPlane = direction < 0 ? side : 0;
            entry = Math.max(entry, (nearPlane - values[ORIGIN + offset]) / direction);
            exit = Math.min(exit, (side - nearPlane - values[ORIGIN + offset]) / direction);
        }
        boolean near = exit - entry < 2 * side;
        for (int offset = lane; offset < 3 * ROW; offset += ROW) {
            values[ORIGIN + offset] += values[DIRECTION + offset] * entry;
            near &= Math.abs(values[ORIGIN + offset]) < 2 * side;
        }
        float end = Math.min(exit, maxDistance / distancePerVoxel) - entry;
        values[GridRays.END + lane] = near && end > 0 ? end : 0;
        values[GridRays.ENTRY_DISTANCE + lane] = entry * distancePerVoxel;
        values[POSITION + lane] = entry > 0 ? GridRays.JUST_ENTERED : 0;
    }

    @Override
    public void addToCells(GridRays rays, int axis, VoxelGrid grid) {
        float[] values = rays.values;
        int row = axis * ROW;
        for (int lane = 0; lane < rays.size; lane++) {
            float direction = values[DIRECTION + row + lane];
            float here = direction * values[POSITION + lane] + values[ORIGIN + row + lane];
            float voxel = (float) Math.rint(here + (Math.copySign(GridRays.NUDGE, direction) - 0.5f));
            rays.voxels[row + lane] = voxel;
            rays.cells[lane] += Scalars.clamp((int) voxel + VoxelGrid.BORDER, 0, grid.side - 1) * grid.cellStep(axis)
                    + (Float.floatToRawIntBits(direction) >>> 31) * grid.octantStep(axis);
        }
    }

    @Override
    public void leap(GridRays rays) {
        float[] values = rays.values;
        for (int lane = 0; lane < rays.size; lane++) {
            float reach = rays.leaps[lane] - 0.5f;
            float beyond = Float.POSITIVE_INFINITY;
            for (int offset = lane; offset < 3 * ROW; offset += ROW) {
                float direction = values[DIRECTION + offset];
                float plane = rays.voxels[offset] + 0.5f + Math.copySign(1, direction) * reach;
                beyond = Math.min(beyond, (plane - values[ORIGIN + offset]) / direction);
            }
            if (reach > 0) {
                values[POSITION + lane] = beyond;
            }
        }
    }
}
