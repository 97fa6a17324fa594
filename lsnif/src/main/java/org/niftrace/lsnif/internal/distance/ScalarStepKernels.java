package org.niftrace.lsnif.internal.distance;

import static org.niftrace.lsnif.internal.distance.MarchingRays.DIRECTION;
import static org.niftrace.lsnif.internal.distance.MarchingRays.DISTANCE;
import static org.niftrace.lsnif.internal.distance.MarchingRays.DISTANCE_PER_CELL;
import static org.niftrace.lsnif.internal.distance.MarchingRays.END;
import static org.niftrace.lsnif.internal.distance.MarchingRays.ENTRY_DISTANCE;
import static org.niftrace.lsnif.internal.distance.MarchingRays.FRACTION;
import static org.niftrace.lsnif.internal.distance.MarchingRays.LAST_HEIGHT;
import static org.niftrace.lsnif.internal.distance.MarchingRays.LAST_POSITION;
import static org.niftrace.lsnif.internal.distance.MarchingRays.LIFT;
import static org.niftrace.lsnif.internal.distance.MarchingRays.MIDDLE;
import static org.niftrace.lsnif.internal.distance.MarchingRays.ORIGIN;
import static org.niftrace.lsnif.internal.distance.MarchingRays.OUTCOME;
import static org.niftrace.lsnif.internal.distance.MarchingRays.POSITION;
import static org.niftrace.lsnif.internal.distance.MarchingRays.REACH;
import static org.niftrace.lsnif.internal.distance.MarchingRays.ROW;
import static org.niftrace.lsnif.internal.distance.MarchingRays.SIDE;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.voxel.GridRays;

/** The plain version of each kernel: the fallback, and the truth that the vector ones are tested against. */
final class ScalarStepKernels implements StepKernels {
    @Override
    public void enter(RayBatch batch, int first, BrickLattice lattice, MarchingRays rays) {
        float[] values = rays.values;
        for (int lane = 0; lane < rays.size; lane++) {
            float square = 0;
            for (int axis = 0; axis < 3; axis++) {
                float step = batch.direction.along(axis)[first + lane] * lattice.cellsPerUnit();
                values[DIRECTION + axis * ROW + lane] = step;
                values[ORIGIN + axis * ROW + lane] = (batch.origin.along(axis)[first + lane]
                                - lattice.corner().get(axis))
                        * lattice.cellsPerUnit();
                square += step * step;
            }
            values[DISTANCE_PER_CELL + lane] = 1 / Scalars.sqrt(square);
            clip(values, lane, lattice, batch.maxDistance[first + lane]);
        }
    }

    private static void clip(float[] values, int lane, BrickLattice lattice, float maxDistance) {
        float distancePerCell = values[DISTANCE_PER_CELL + lane];
        float entry = 0;
        for (int axis = 0, offset = lane; axis < 3; axis++, offset += ROW) {
            float direction = values[DIRECTION + offset] * distancePerCell;
            direction += direction < 0 ? -GridRays.TINY_DIRECTION : GridRays.TINY_DIRECTION;
            values[DIRECTION + offset] = direction;
            float near = direction < 0 ? DistanceMarcher.farSide(lattice, axis) : DistanceMarcher.BORDER;
            float toNear = (near - values[ORIGIN + offset]) / direction;
            entry = toNear > entry ? toNear : entry;
        }
        float end = maxDistance / distancePerCell - entry;
        for (int axis = 0, offset = lane; axis < 3; axis++, offset += ROW) {
            float direction = values[DIRECTION + offset];
            float origin = direction * entry + values[ORIGIN + offset];
            values[ORIGIN + offset] = origin;
            float farSide = DistanceMarcher.farSide(lattice, axis);
            float toFar = ((direction < 0 ? DistanceMarcher.BORDER : farSide) - origin) / direction;
            end = toFar < end ? toFar : end;
            end = origin > DistanceMarcher.BORDER - 1 && origin < farSide + 1 && end > 0 ? end : 0;
        }
        values[END + lane] = end;
        values[ENTRY_DISTANCE + lane] = entry * distancePerCell;
    }

    @Override
    public void locate(MarchingRays rays, int axis, int brickStep, int sampleStep) {
        float[] values = rays.values;
        for (int lane = 0, offset = axis * ROW; lane < rays.size; lane++, offset++) {
            float direction = values[DIRECTION + offset];
            float here = direction * values[POSITION + lane] + values[ORIGIN + offset];
            float floor = (float) Math.rint(here + (Math.copySign(DistanceMarcher.NUDGE, direction) - 0.5f));
            int cell = (int) floor;
            values[FRACTION + offset] = here - floor;
            values[MIDDLE + offset] = (cell & -BrickLattice.CELLS) + BrickLattice.CELLS / 2f - values[ORIGIN + offset];
            rays.bricks[lane] += (cell >> BrickLattice.CELL_BITS) * brickStep;
            rays.cells[lane] += (cell & (BrickLattice.CELLS - 1)) * sampleStep;
            rays.leapShifts[lane] += direction < 0 ? DistanceGrid.LEAP_BITS << axis : 0;
        }
    }

    @Override
    public void address(MarchingRays rays, int firstFiller) {
        for (int lane = 0; lane < rays.size; lane++) {
            int entry = rays.bricks[lane];
            if (DistanceGrid.isStored(entry)) {
                rays.cells[lane] += entry;
                rays.values[REACH + lane] = 0;
            } else {
                int side = (entry >> DistanceGrid.SIDE_SHIFT) & DistanceGrid.SIDE_MASK;
                int leap = DistanceGrid.leapOf((entry >> rays.leapShifts[lane]) & DistanceGrid.LEAP_MASK);
                rays.cells[lane] = firstFiller + side * DistanceGrid.FILLER_SAMPLES;
                rays.values[REACH + lane] = (leap - 0.5f) * BrickLattice.CELLS;
            }
        }
    }

    @Override
    public void interpolate(MarchingRays rays) {
        float[] values = rays.values;
        for (int lane = 0; lane < rays.size; lane++) {
            float across = values[FRACTION + lane];
            float up = values[FRACTION + ROW + lane];
            float lower = inLayer(rays.taps[lane], across, up);
            float upper = inLayer(rays.taps[ROW + lane], across, up);
            values[DISTANCE + lane] = Scalars.lerp(lower, upper, values[FRACTION + 2 * ROW + lane]) * DistanceGrid.UNIT;
        }
    }

    private static float inLayer(int taps, float across, float up) {
        return Scalars.lerp(
                Scalars.lerp(tap(taps, 0), tap(taps, 1), across), Scalars.lerp(tap(taps, 2), tap(taps, 3), across), up);
    }

    private static float tap(int taps, int number) {
        byte sample = (byte) (taps >> (number * Byte.SIZE));
        return sample == DistanceGrid.UNKNOWN ? Float.NaN : sample;
    }

    @Override
    public void advance(MarchingRays rays) {
        float[] values = rays.values;
        for (int lane = 0; lane < rays.size; lane++) {
            float distance = values[DISTANCE + lane];
            float position = values[POSITION + lane];
            boolean stored = values[REACH + lane] == 0;
            if (position == 0) {
                values[SIDE + lane] =
                        stored && Math.abs(distance) < DistanceMarcher.OWN_SURFACE ? values[SIDE + lane] : 0;
                float lift = DistanceMarcher.START_HEIGHT - values[SIDE + lane] * distance;
                values[LIFT + lane] = lift > 0 ? lift : 0;
            }
            float fade = Math.max(0, 1 - position * (1 / DistanceMarcher.START_LENGTH));
            float height = values[SIDE + lane] * distance + values[LIFT + lane] * fade;
            if (height < 0 && height > -DistanceMarcher.MAX_PENETRATION) {
                float last = values[LAST_HEIGHT + lane];
                values[POSITION + lane] = Scalars.lerp(values[LAST_POSITION + lane], position, last / (last - height));
                values[LAST_POSITION + lane] = position;
                values[OUTCOME + lane] = MarchingRays.HIT;
                continue;
            }
            if (!stored || !(values[SIDE + lane] != 0 && height >= 0)) {
                boolean clear = stored && Math.abs(distance) > DistanceMarcher.AMBIGUOUS * fade;
                values[SIDE + lane] = clear ? Math.copySign(1, distance) : 0;
                height = Math.abs(distance);
            }
            values[LAST_POSITION + lane] = position;
            values[LAST_HEIGHT + lane] = height;
            float next = stored
                    ? position
                            + Math.min(
                                    (Float.isNaN(height) ? 0 : height) + DistanceMarcher.OVERSHOOT,
                                    DistanceMarcher.MAX_STEP)
                    : Math.max(exit(values, lane), position + DistanceMarcher.NUDGE);
            values[POSITION + lane] = Math.min(next, values[END + lane]);
            // The end of a leap needs no sample.
            values[OUTCOME + lane] =
                    (stored ? position : next) < values[END + lane] ? MarchingRays.UNDER_WAY : MarchingRays.ENDED;
        }
    }

    private static float exit(float[] values, int lane) {
        float exit = Float.POSITIVE_INFINITY;
        for (int offset = lane; offset < 3 * ROW; offset += ROW) {
            float direction = values[DIRECTION + offset];
            exit = Math.min(
                    exit, (values[MIDDLE + offset] + Math.copySign(values[REACH + lane], direction)) / direction);
        }
        return exit;
    }
}
