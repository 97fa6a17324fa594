package org.niftrace.lsnif.internal.voxel;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.niftrace.lsnif.internal.voxel.GridRays.DIRECTION;
import static org.niftrace.lsnif.internal.voxel.GridRays.DISTANCE_PER_VOXEL;
import static org.niftrace.lsnif.internal.voxel.GridRays.END;
import static org.niftrace.lsnif.internal.voxel.GridRays.ENTRY_DISTANCE;
import static org.niftrace.lsnif.internal.voxel.GridRays.ORIGIN;
import static org.niftrace.lsnif.internal.voxel.GridRays.POSITION;
import static org.niftrace.lsnif.internal.voxel.GridRays.ROW;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Species;

/**
 * The kernels on the Vector API, a lane for each ray. They take one axis at a time and pass their results on through
 * the rows, for the reason given in {@link Species}.
 */
public final class VectorMarchKernels implements MarchKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final VectorSpecies<Integer> INTS = Species.INTS;
    private static final int STEP = FLOATS.length();
    private static final int ROUNDER_BITS = Float.floatToRawIntBits(Scalars.ROUNDER);

    /** Until {@link #finishEntering}, these rows hold where a ray enters and leaves the grid. */
    private static final int ENTRY = ENTRY_DISTANCE;

    private static final int EXIT = END;

    @Override
    public void enter(RayBatch batch, int first, int count, GridSpace space, boolean endless, GridRays rays) {
        float[] values = rays.values;
        int from = rays.size;
        int to = from + count;
        for (int axis = 0; axis < 3; axis++) {
            float scale = space.voxelsPerUnit().get(axis);
            float corner = space.corner().get(axis);
            toGrid(batch.origin.along(axis), first, corner, scale, values, ORIGIN + axis * ROW + from, count);
            toGrid(batch.direction.along(axis), first, 0, scale, values, DIRECTION + axis * ROW + from, count);
        }
        measureDirections(values, from, to);
        Arrays.fill(values, ENTRY + from, ENTRY + to, 0);
        Arrays.fill(values, EXIT + from, EXIT + to, Float.POSITIVE_INFINITY);
        for (int axis = 0; axis < 3; axis++) {
            clipToSlab(values, axis * ROW, from, to, space.resolution());
        }
        for (int axis = 0; axis < 3; axis++) {
            moveToEntry(values, axis * ROW, from, to, space.resolution());
        }
        if (endless) {
            Arrays.fill(values, POSITION + from, POSITION + to, Float.POSITIVE_INFINITY);
        } else {
            System.arraycopy(batch.maxDistance, first, values, POSITION + from, count);
        }
        finishEntering(values, from, to, space.resolution());
    }

    /** Transforms one coordinate of {@code count} rays to grid space. */
    public static void toGrid(
            float[] source, int first, float corner, float scale, float[] values, int target, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector.fromArray(FLOATS, source, first + lane)
                    .sub(corner)
                    .mul(scale)
                    .intoArray(values, target + lane);
        }
    }

    private static void measureDirections(float[] values, int from, int to) {
        for (int lane = from; lane < to; lane += STEP) {
            FloatVector x = FloatVector.fromArray(FLOATS, values, DIRECTION + lane);
            FloatVector y = FloatVector.fromArray(FLOATS, values, DIRECTION + ROW + lane);
            FloatVector z = FloatVector.fromArray(FLOATS, values, DIRECTION + 2 * ROW + lane);
            FloatVector length = x.mul(x).add(y.mul(y)).add(z.mul(z)).sqrt();
            FloatVector.broadcast(FLOATS, 1f).div(length).intoArray(values, DISTANCE_PER_VOXEL + lane);
        }
    }

    private static void clipToSlab(float[] values, int row, int from, int to, float side) {
        for (int lane = from; lane < to; lane += STEP) {
            FloatVector unit = FloatVector.fromArray(FLOATS, values, DIRECTION + row + lane)
                    .mul(FloatVector.fromArray(FLOATS, values, DISTANCE_PER_VOXEL + lane));
            VectorMask<Float> backwards = unit.compare(LT, 0f);
            FloatVector direction =
                    unit.add(GridRays.TINY_DIRECTION).blend(unit.sub(GridRays.TINY_DIRECTION), backwards);
            direction.intoArray(values, DIRECTION + row + lane);
            FloatVector origin = FloatVector.fromArray(FLOATS, values, ORIGIN + row + lane);
            FloatVector toLow = FloatVector.zero(FLOATS).sub(origin).div(direction);
            FloatVector toHigh = FloatVector.broadcast(FLOATS, side).sub(origin).div(direction);
            FloatVector near = toLow.blend(toHigh, backwards);
            FloatVector far = toHigh.blend(toLow, backwards);
            FloatVector entry = FloatVector.fromArray(FLOATS, values, ENTRY + lane);
            FloatVector exit = FloatVector.fromArray(FLOATS, values, EXIT + lane);
            entry.blend(near, near.compare(GT, entry)).intoArray(values, ENTRY + lane);
            exit.blend(far, far.compare(LT, exit)).intoArray(values, EXIT + lane);
        }
    }

    /** A ray that is then nowhere near the grid, or has a NaN, gets an exit of 0. */
    private static void moveToEntry(float[] values, int row, int from, int to, float side) {
        for (int lane = from; lane < to; lane += STEP) {
            FloatVector origin = FloatVector.fromArray(FLOATS, values, DIRECTION + row + lane)
                    .mul(FloatVector.fromArray(FLOATS, values, ENTRY + lane))
                    .add(FloatVector.fromArray(FLOATS, values, ORIGIN + row + lane));
            origin.intoArray(values, ORIGIN + row + lane);
            FloatVector.zero(FLOATS)
                    .blend(
                            FloatVector.fromArray(FLOATS, values, EXIT + lane),
                            origin.abs().compare(LT, 2 * side))
                    .intoArray(values, EXIT + lane);
        }
    }

    /** Expects each ray's maximum distance in the POSITION row. */
    private static void finishEntering(float[] values, int from, int to, float side) {
        for (int lane = from; lane < to; lane += STEP) {
            FloatVector zero = FloatVector.zero(FLOATS);
            FloatVector entry = FloatVector.fromArray(FLOATS, values, ENTRY + lane);
            FloatVector exit = FloatVector.fromArray(FLOATS, values, EXIT + lane);
            FloatVector distancePerVoxel = FloatVector.fromArray(FLOATS, values, DISTANCE_PER_VOXEL + lane);
            FloatVector given =
                    FloatVector.fromArray(FLOATS, values, POSITION + lane).div(distancePerVoxel);
            FloatVector end = given.blend(exit, exit.compare(LT, given)).sub(entry);
            zero.blend(end, end.compare(GT, 0f).and(exit.sub(entry).compare(LT, 2 * side)))
                    .intoArray(values, END + lane);
            zero.blend(GridRays.JUST_ENTERED, entry.compare(GT, 0f)).intoArray(values, POSITION + lane);
            entry.mul(distancePerVoxel).intoArray(values, ENTRY_DISTANCE + lane);
        }
    }

    @Override
    public void addToCells(GridRays rays, int axis, VoxelGrid grid) {
        float[] values = rays.values;
        int row = axis * ROW;
        int cellStep = grid.cellStep(axis);
        int octantStep = grid.octantStep(axis);
        for (int lane = 0; lane < rays.size; lane += STEP) {
            FloatVector direction = FloatVector.fromArray(FLOATS, values, DIRECTION + row + lane);
            FloatVector toFloor = FloatVector.broadcast(FLOATS, GridRays.NUDGE - 0.5f)
                    .blend(-GridRays.NUDGE - 0.5f, direction.compare(LT, 0f));
            FloatVector rounded = direction
                    .mul(FloatVector.fromArray(FLOATS, values, POSITION + lane))
                    .add(FloatVector.fromArray(FLOATS, values, ORIGIN + row + lane))
                    .add(toFloor)
                    .add(Scalars.ROUNDER);
            rounded.sub(Scalars.ROUNDER).intoArray(rays.voxels, row + lane);
            rounded.reinterpretAsInts()
                    .sub(ROUNDER_BITS - VoxelGrid.BORDER)
                    .max(0)
                    .min(grid.side - 1)
                    .mul(cellStep)
                    .add(direction.reinterpretAsInts().lanewise(ASHR, 31).and(octantStep))
                    .add(IntVector.fromArray(INTS, rays.cells, lane))
                    .intoArray(rays.cells, lane);
        }
    }

    @Override
    public void leap(GridRays rays) {
        for (int axis = 0; axis < 3; axis++) {
            measureToCubeSide(rays, axis * ROW);
        }
        for (int lane = 0; lane < rays.size; lane += STEP) {
            // The distances are positive, so they order as ints, which is cheaper.
            IntVector beyond = FloatVector.fromArray(FLOATS, rays.voxels, lane)
                    .reinterpretAsInts()
                    .min(FloatVector.fromArray(FLOATS, rays.voxels, ROW + lane).reinterpretAsInts())
                    .min(FloatVector.fromArray(FLOATS, rays.voxels, 2 * ROW + lane)
                            .reinterpretAsInts());
            IntVector here =
                    FloatVector.fromArray(FLOATS, rays.values, POSITION + lane).reinterpretAsInts();
            IntVector occupied =
                    IntVector.fromArray(INTS, rays.leaps, lane).sub(1).lanewise(ASHR, 31);
            here.sub(beyond).and(occupied).add(beyond).reinterpretAsFloats().intoArray(rays.values, POSITION + lane);
        }
    }

    /** Replaces a row of voxels with the positions at which the rays reach the far side of their empty cubes. */
    private static void measureToCubeSide(GridRays rays, int row) {
        for (int lane = 0; lane < rays.size; lane += STEP) {
            FloatVector size =
                    (FloatVector) IntVector.fromArray(INTS, rays.leaps, lane).convert(I2F, 0);
            FloatVector direction = FloatVector.fromArray(FLOATS, rays.values, DIRECTION + row + lane);
            size.blend(FloatVector.broadcast(FLOATS, 1f).sub(size), direction.compare(LT, 0f))
                    .add(FloatVector.fromArray(FLOATS, rays.voxels, row + lane))
                    .sub(FloatVector.fromArray(FLOATS, rays.values, ORIGIN + row + lane))
                    .div(direction)
                    .intoArray(rays.voxels, row + lane);
        }
    }
}
