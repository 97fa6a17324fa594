package org.niftrace.lsnif.internal.distance;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.niftrace.lsnif.internal.distance.MarchingRays.DIRECTION;
import static org.niftrace.lsnif.internal.distance.MarchingRays.DISTANCE;
import static org.niftrace.lsnif.internal.distance.MarchingRays.DISTANCE_PER_CELL;
import static org.niftrace.lsnif.internal.distance.MarchingRays.END;
import static org.niftrace.lsnif.internal.distance.MarchingRays.ENTRY_DISTANCE;
import static org.niftrace.lsnif.internal.distance.MarchingRays.EXIT;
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
import static org.niftrace.lsnif.internal.distance.MarchingRays.UPPER_DISTANCE;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Species;
import org.niftrace.lsnif.internal.voxel.GridRays;
import org.niftrace.lsnif.internal.voxel.VectorMarchKernels;

/**
 * The kernels on the Vector API, a lane for each ray. They take one axis or one decision at a time and pass their results
 * on through the rows, for the reason given in {@link Species}.
 */
final class VectorStepKernels implements StepKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final VectorSpecies<Integer> INTS = Species.INTS;
    private static final int STEP = FLOATS.length();
    private static final int ROUNDER_BITS = Float.floatToRawIntBits(Scalars.ROUNDER);
    private static final int TOP_BYTE = Integer.SIZE - Byte.SIZE;

    /** Once the distance is known, this row holds the height above the surface. */
    private static final int HEIGHT = UPPER_DISTANCE;

    @Override
    public void enter(RayBatch batch, int first, BrickLattice lattice, MarchingRays rays) {
        float[] values = rays.values;
        float scale = lattice.cellsPerUnit();
        for (int axis = 0; axis < 3; axis++) {
            int row = axis * ROW;
            float corner = lattice.corner().get(axis);
            VectorMarchKernels.toGrid(batch.origin.along(axis), first, corner, scale, values, ORIGIN + row, rays.size);
            VectorMarchKernels.toGrid(batch.direction.along(axis), first, 0, scale, values, DIRECTION + row, rays.size);
        }
        measureDirections(values, rays.size);
        for (int axis = 0; axis < 3; axis++) {
            findEntry(values, axis * ROW, rays.size, DistanceMarcher.farSide(lattice, axis));
        }
        for (int lane = 0; lane < rays.size; lane += STEP) {
            FloatVector distancePerCell = FloatVector.fromArray(FLOATS, values, DISTANCE_PER_CELL + lane);
            FloatVector entry = FloatVector.fromArray(FLOATS, values, POSITION + lane);
            FloatVector.fromArray(FLOATS, batch.maxDistance, first + lane)
                    .div(distancePerCell)
                    .sub(entry)
                    .intoArray(values, END + lane);
            entry.mul(distancePerCell).intoArray(values, ENTRY_DISTANCE + lane);
        }
        for (int axis = 0; axis < 3; axis++) {
            moveToEntry(values, axis * ROW, rays.size, DistanceMarcher.farSide(lattice, axis));
        }
    }

    private static void measureDirections(float[] values, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector x = FloatVector.fromArray(FLOATS, values, DIRECTION + lane);
            FloatVector y = FloatVector.fromArray(FLOATS, values, DIRECTION + ROW + lane);
            FloatVector z = FloatVector.fromArray(FLOATS, values, DIRECTION + 2 * ROW + lane);
            FloatVector.broadcast(FLOATS, 1f)
                    .div(x.mul(x).add(y.mul(y)).add(z.mul(z)).sqrt())
                    .intoArray(values, DISTANCE_PER_CELL + lane);
            FloatVector.zero(FLOATS).intoArray(values, POSITION + lane);
        }
    }

    /** Clips against one axis's near plane. The entry position is accumulated in the POSITION row. */
    private static void findEntry(float[] values, int row, int count, float farSide) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector unit = FloatVector.fromArray(FLOATS, values, DIRECTION + row + lane)
                    .mul(FloatVector.fromArray(FLOATS, values, DISTANCE_PER_CELL + lane));
            VectorMask<Float> backwards = unit.compare(LT, 0f);
            FloatVector direction =
                    unit.add(GridRays.TINY_DIRECTION).blend(unit.sub(GridRays.TINY_DIRECTION), backwards);
            direction.intoArray(values, DIRECTION + row + lane);
            FloatVector toNear = FloatVector.broadcast(FLOATS, DistanceMarcher.BORDER)
                    .blend(farSide, backwards)
                    .sub(FloatVector.fromArray(FLOATS, values, ORIGIN + row + lane))
                    .div(direction);
            FloatVector entry = FloatVector.fromArray(FLOATS, values, POSITION + lane);
            entry.blend(toNear, toNear.compare(GT, entry)).intoArray(values, POSITION + lane);
        }
    }

    private static void moveToEntry(float[] values, int row, int count, float farSide) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector direction = FloatVector.fromArray(FLOATS, values, DIRECTION + row + lane);
            FloatVector origin = direction
                    .mul(FloatVector.fromArray(FLOATS, values, POSITION + lane))
                    .add(FloatVector.fromArray(FLOATS, values, ORIGIN + row + lane));
            origin.intoArray(values, ORIGIN + row + lane);
            FloatVector toFar = FloatVector.broadcast(FLOATS, farSide)
                    .blend(DistanceMarcher.BORDER, direction.compare(LT, 0f))
                    .sub(origin)
                    .div(direction);
            FloatVector before = FloatVector.fromArray(FLOATS, values, END + lane);
            FloatVector end = before.blend(toFar, toFar.compare(LT, before));
            FloatVector.zero(FLOATS)
                    .blend(
                            end,
                            origin.compare(GT, DistanceMarcher.BORDER - 1)
                                    .and(origin.compare(LT, farSide + 1))
                                    .and(end.compare(GT, 0f)))
                    .intoArray(values, END + lane);
        }
    }

    @Override
    public void locate(MarchingRays rays, int axis, int brickStep, int sampleStep) {
        float[] values = rays.values;
        int row = axis * ROW;
        int leapShift = DistanceGrid.LEAP_BITS << axis;
        for (int lane = 0; lane < rays.size; lane += STEP) {
            FloatVector direction = FloatVector.fromArray(FLOATS, values, DIRECTION + row + lane);
            FloatVector origin = FloatVector.fromArray(FLOATS, values, ORIGIN + row + lane);
            FloatVector here = direction
                    .mul(FloatVector.fromArray(FLOATS, values, POSITION + lane))
                    .add(origin);
            FloatVector rounded = here.add(FloatVector.broadcast(FLOATS, DistanceMarcher.NUDGE - 0.5f)
                            .blend(-DistanceMarcher.NUDGE - 0.5f, direction.compare(LT, 0f)))
                    .add(Scalars.ROUNDER);
            here.sub(rounded.sub(Scalars.ROUNDER)).intoArray(values, FRACTION + row + lane);
            IntVector bits = rounded.reinterpretAsInts();
            bits.and(-BrickLattice.CELLS)
                    .reinterpretAsFloats()
                    .sub(Scalars.ROUNDER - BrickLattice.CELLS / 2f)
                    .sub(origin)
                    .intoArray(values, MIDDLE + row + lane);
            bits.sub(ROUNDER_BITS)
                    .lanewise(ASHR, BrickLattice.CELL_BITS)
                    .mul(brickStep)
                    .add(IntVector.fromArray(INTS, rays.bricks, lane))
                    .intoArray(rays.bricks, lane);
            bits.and(BrickLattice.CELLS - 1)
                    .mul(sampleStep)
                    .add(IntVector.fromArray(INTS, rays.cells, lane))
                    .intoArray(rays.cells, lane);
            direction
                    .reinterpretAsInts()
                    .lanewise(ASHR, 31)
                    .and(leapShift)
                    .add(IntVector.fromArray(INTS, rays.leapShifts, lane))
                    .intoArray(rays.leapShifts, lane);
        }
    }

    @Override
    public void address(MarchingRays rays, int firstFiller) {
        for (int lane = 0; lane < rays.size; lane += STEP) {
            IntVector entry = IntVector.fromArray(INTS, rays.bricks, lane);
            IntVector empty = entry.lanewise(ASHR, 31);
            IntVector stored = entry.add(IntVector.fromArray(INTS, rays.cells, lane));
            IntVector filler = entry.lanewise(ASHR, DistanceGrid.SIDE_SHIFT)
                    .and(DistanceGrid.SIDE_MASK)
                    .mul(DistanceGrid.FILLER_SAMPLES)
                    .add(firstFiller);
            filler.sub(stored).and(empty).add(stored).intoArray(rays.cells, lane);
            IntVector code = entry.lanewise(ASHR, IntVector.fromArray(INTS, rays.leapShifts, lane))
                    .and(DistanceGrid.LEAP_MASK);
            IntVector reach = code.mul(code)
                    .mul(code)
                    .lanewise(ASHR, 4)
                    .add(code)
                    .lanewise(LSHL, BrickLattice.CELL_BITS)
                    .add(BrickLattice.CELLS / 2)
                    .and(empty);
            ((FloatVector) reach.convert(I2F, 0)).intoArray(rays.values, REACH + lane);
        }
    }

    @Override
    public void interpolate(MarchingRays rays) {
        interpolateLayer(rays, 0, DISTANCE);
        interpolateLayer(rays, ROW, UPPER_DISTANCE);
        float[] values = rays.values;
        for (int lane = 0; lane < rays.size; lane += STEP) {
            FloatVector lower = FloatVector.fromArray(FLOATS, values, DISTANCE + lane);
            FloatVector.fromArray(FLOATS, values, UPPER_DISTANCE + lane)
                    .sub(lower)
                    .mul(FloatVector.fromArray(FLOATS, values, FRACTION + 2 * ROW + lane))
                    .add(lower)
                    .mul(DistanceGrid.UNIT)
                    .intoArray(values, DISTANCE + lane);
        }
    }

    private static void interpolateLayer(MarchingRays rays, int tapRow, int target) {
        float[] values = rays.values;
        for (int lane = 0; lane < rays.size; lane += STEP) {
            IntVector taps = IntVector.fromArray(INTS, rays.taps, tapRow + lane);
            IntVector first = taps.lanewise(LSHL, TOP_BYTE).lanewise(ASHR, TOP_BYTE);
            IntVector second = taps.lanewise(LSHL, TOP_BYTE - Byte.SIZE).lanewise(ASHR, TOP_BYTE);
            IntVector third = taps.lanewise(LSHL, Byte.SIZE).lanewise(ASHR, TOP_BYTE);
            IntVector fourth = taps.lanewise(ASHR, TOP_BYTE);
            FloatVector across = FloatVector.fromArray(FLOATS, values, FRACTION + lane);
            FloatVector lower = across.mul(second.sub(first).convert(I2F, 0)).add(first.convert(I2F, 0));
            FloatVector upper = across.mul(fourth.sub(third).convert(I2F, 0)).add(third.convert(I2F, 0));
            // All bits set are a NaN.
            IntVector unknown = first.min(second)
                    .min(third.min(fourth))
                    .sub(DistanceGrid.UNKNOWN + 1)
                    .lanewise(ASHR, 31);
            upper.sub(lower)
                    .mul(FloatVector.fromArray(FLOATS, values, FRACTION + ROW + lane))
                    .add(lower)
                    .reinterpretAsInts()
                    .or(unknown)
                    .reinterpretAsFloats()
                    .intoArray(values, target + lane);
        }
    }

    @Override
    public void advance(MarchingRays rays) {
        float[] values = rays.values;
        Arrays.fill(values, EXIT, EXIT + rays.size, Float.POSITIVE_INFINITY);
        for (int axis = 0; axis < 3; axis++) {
            findExit(values, axis * ROW, rays.size);
        }
        findHeight(values, rays.size);
        findNext(values, rays.size);
        decide(values, rays.size);
        takeSide(values, rays.size);
    }

    private static void findExit(float[] values, int row, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector direction = FloatVector.fromArray(FLOATS, values, DIRECTION + row + lane);
            FloatVector reach = FloatVector.fromArray(FLOATS, values, REACH + lane);
            FloatVector middle = FloatVector.fromArray(FLOATS, values, MIDDLE + row + lane);
            FloatVector toSide = middle.add(reach)
                    .blend(middle.sub(reach), direction.compare(LT, 0f))
                    .div(direction);
            FloatVector exit = FloatVector.fromArray(FLOATS, values, EXIT + lane);
            exit.blend(toSide, toSide.compare(LT, exit)).intoArray(values, EXIT + lane);
        }
    }

    /** Also stores the lift's fade factor in the first FRACTION row. */
    private static void findHeight(float[] values, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector zero = FloatVector.zero(FLOATS);
            FloatVector distance = FloatVector.fromArray(FLOATS, values, DISTANCE + lane);
            FloatVector position = FloatVector.fromArray(FLOATS, values, POSITION + lane);
            VectorMask<Float> starts = position.compare(EQ, 0f);
            FloatVector before = FloatVector.fromArray(FLOATS, values, SIDE + lane);
            // An empty brick's distance is beyond this.
            FloatVector side =
                    before.blend(zero.blend(before, distance.abs().compare(LT, DistanceMarcher.OWN_SURFACE)), starts);
            side.intoArray(values, SIDE + lane);
            FloatVector above = side.mul(distance);
            FloatVector wanted =
                    FloatVector.broadcast(FLOATS, DistanceMarcher.START_HEIGHT).sub(above);
            FloatVector lift = FloatVector.fromArray(FLOATS, values, LIFT + lane)
                    .blend(zero.blend(wanted, wanted.compare(GT, 0f)), starts);
            lift.intoArray(values, LIFT + lane);
            FloatVector left = FloatVector.broadcast(FLOATS, 1f).sub(position.mul(1 / DistanceMarcher.START_LENGTH));
            FloatVector fade = zero.blend(left, left.compare(GT, 0f));
            fade.intoArray(values, FRACTION + lane);
            above.add(lift.mul(fade)).intoArray(values, HEIGHT + lane);
        }
    }

    /** Overwrites the EXIT row with each ray's next position if it does not hit. */
    private static void findNext(float[] values, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector position = FloatVector.fromArray(FLOATS, values, POSITION + lane);
            FloatVector height = FloatVector.fromArray(FLOATS, values, HEIGHT + lane);
            VectorMask<Float> keepsSide = height.compare(GE, 0f)
                    .and(FloatVector.fromArray(FLOATS, values, SIDE + lane)
                            .abs()
                            .compare(GT, 0f));
            FloatVector distance =
                    FloatVector.fromArray(FLOATS, values, DISTANCE + lane).abs().blend(height, keepsSide);
            FloatVector step = FloatVector.zero(FLOATS)
                    .blend(distance, distance.compare(GE, 0f))
                    .add(DistanceMarcher.OVERSHOOT);
            FloatVector stepped =
                    position.add(step.blend(DistanceMarcher.MAX_STEP, step.compare(GT, DistanceMarcher.MAX_STEP)));
            FloatVector exit = FloatVector.fromArray(FLOATS, values, EXIT + lane);
            FloatVector nudged = position.add(DistanceMarcher.NUDGE);
            FloatVector next = nudged.blend(exit, exit.compare(GT, nudged))
                    .blend(
                            stepped,
                            FloatVector.fromArray(FLOATS, values, REACH + lane).compare(EQ, 0f));
            FloatVector end = FloatVector.fromArray(FLOATS, values, END + lane);
            end.blend(next, next.compare(LT, end)).intoArray(values, EXIT + lane);
        }
    }

    private static void decide(float[] values, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector position = FloatVector.fromArray(FLOATS, values, POSITION + lane);
            FloatVector height = FloatVector.fromArray(FLOATS, values, HEIGHT + lane);
            FloatVector lastHeight = FloatVector.fromArray(FLOATS, values, LAST_HEIGHT + lane);
            FloatVector last = FloatVector.fromArray(FLOATS, values, LAST_POSITION + lane);
            VectorMask<Float> hits = height.compare(LT, 0f).and(height.compare(GT, -DistanceMarcher.MAX_PENETRATION));
            FloatVector next = FloatVector.fromArray(FLOATS, values, EXIT + lane);
            VectorMask<Float> stored =
                    FloatVector.fromArray(FLOATS, values, REACH + lane).compare(EQ, 0f);
            next.blend(
                            position.sub(last)
                                    .mul(lastHeight.div(lastHeight.sub(height)))
                                    .add(last),
                            hits)
                    .intoArray(values, POSITION + lane);
            position.intoArray(values, LAST_POSITION + lane);
            FloatVector.broadcast(FLOATS, MarchingRays.ENDED)
                    .blend(
                            MarchingRays.UNDER_WAY,
                            next.blend(position, stored).compare(LT, FloatVector.fromArray(FLOATS, values, END + lane)))
                    .blend(MarchingRays.HIT, hits)
                    .intoArray(values, OUTCOME + lane);
        }
    }

    /** A ray that has hit keeps the side that it came from. */
    private static void takeSide(float[] values, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector distance = FloatVector.fromArray(FLOATS, values, DISTANCE + lane);
            FloatVector side = FloatVector.fromArray(FLOATS, values, SIDE + lane);
            FloatVector height = FloatVector.fromArray(FLOATS, values, HEIGHT + lane);
            VectorMask<Float> stored =
                    FloatVector.fromArray(FLOATS, values, REACH + lane).compare(EQ, 0f);
            VectorMask<Float> keeps = stored.and(side.abs().compare(GT, 0f))
                    .and(height.compare(GE, 0f))
                    .or(FloatVector.fromArray(FLOATS, values, OUTCOME + lane).compare(EQ, MarchingRays.HIT));
            VectorMask<Float> clear = stored.and(distance.abs()
                    .compare(
                            GT,
                            FloatVector.fromArray(FLOATS, values, FRACTION + lane)
                                    .mul(DistanceMarcher.AMBIGUOUS)));
            FloatVector sign = FloatVector.broadcast(FLOATS, 1f).blend(-1f, distance.compare(LT, 0f));
            FloatVector.zero(FLOATS).blend(sign, clear).blend(side, keeps).intoArray(values, SIDE + lane);
            distance.abs().blend(height, keeps).intoArray(values, LAST_HEIGHT + lane);
        }
    }
}
