package org.niftrace.lsnif.internal.query;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.niftrace.lsnif.internal.voxel.GridRays.DIRECTION;
import static org.niftrace.lsnif.internal.voxel.GridRays.ORIGIN;
import static org.niftrace.lsnif.internal.voxel.GridRays.POSITION;
import static org.niftrace.lsnif.internal.voxel.GridRays.ROW;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Species;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.GridRays;

/**
 * The kernels on the Vector API, written out flat for the reason given in {@link Species}. Java 17 does not compile
 * the conversion of floats to ints, so they round by adding {@link Scalars#ROUNDER} and reading the sum's bits.
 */
final class VectorQueryKernels implements QueryKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final VectorSpecies<Integer> INTS = Species.INTS;
    private static final int STEP = FLOATS.length();
    private static final int LANES = Queries.LANES;
    private static final int ROUNDER_BITS = Float.floatToRawIntBits(Scalars.ROUNDER);
    private static final int TOP_BYTE = Integer.SIZE - Byte.SIZE;

    @Override
    public void findFace(Queries queries, float side, int point) {
        for (int axis = 0; axis < 3; axis++) {
            measureToPlanes(queries, axis, GridRays.NUDGE + side / 2);
        }
        crossNearestPlane(queries, side, point * LANES);
    }

    private static void measureToPlanes(Queries queries, int axis, float reach) {
        float[] rays = queries.rays.values;
        int row = axis * ROW;
        for (int lane = 0; lane < queries.count; lane += STEP) {
            FloatVector direction = FloatVector.fromArray(FLOATS, rays, DIRECTION + row + lane);
            FloatVector here = direction
                    .mul(FloatVector.fromArray(FLOATS, rays, POSITION + lane))
                    .add(FloatVector.fromArray(FLOATS, rays, ORIGIN + row + lane));
            FloatVector signedReach =
                    FloatVector.broadcast(FLOATS, reach).blend(-reach, direction.compare(VectorOperators.LT, 0f));
            FloatVector plane = here.add(signedReach).add(Scalars.ROUNDER).sub(Scalars.ROUNDER);
            plane.sub(here).div(direction).abs().intoArray(queries.lengthsByAxis, axis * LANES + lane);
        }
    }

    private static void crossNearestPlane(Queries queries, float side, int row) {
        float[] rays = queries.rays.values;
        for (int lane = 0; lane < queries.count; lane += STEP) {
            FloatVector toX = FloatVector.fromArray(FLOATS, queries.lengthsByAxis, lane);
            FloatVector toY = FloatVector.fromArray(FLOATS, queries.lengthsByAxis, LANES + lane);
            FloatVector toZ = FloatVector.fromArray(FLOATS, queries.lengthsByAxis, 2 * LANES + lane);
            VectorMask<Float> yBeforeX = toY.compare(VectorOperators.LT, toX);
            FloatVector toXOrY = toX.blend(toY, yBeforeX);
            VectorMask<Float> onZ = toZ.compare(VectorOperators.LT, toXOrY);
            FloatVector length = toXOrY.blend(toZ, onZ);
            length.intoArray(queries.lengths, lane);

            FloatVector crossing = length.mul(side).add(FloatVector.fromArray(FLOATS, rays, POSITION + lane));
            FloatVector x = FloatVector.fromArray(FLOATS, rays, DIRECTION + lane)
                    .mul(crossing)
                    .add(FloatVector.fromArray(FLOATS, rays, ORIGIN + lane));
            FloatVector y = FloatVector.fromArray(FLOATS, rays, DIRECTION + ROW + lane)
                    .mul(crossing)
                    .add(FloatVector.fromArray(FLOATS, rays, ORIGIN + ROW + lane));
            FloatVector z = FloatVector.fromArray(FLOATS, rays, DIRECTION + 2 * ROW + lane)
                    .mul(crossing)
                    .add(FloatVector.fromArray(FLOATS, rays, ORIGIN + 2 * ROW + lane));
            y.blend(x, yBeforeX).blend(x, onZ).intoArray(queries.across, row + lane);
            z.blend(y, onZ).intoArray(queries.up, row + lane);
            FloatVector plane =
                    x.blend(y, yBeforeX).blend(z, onZ).add(Scalars.ROUNDER).sub(Scalars.ROUNDER);
            FloatVector roundedAxis = FloatVector.broadcast(FLOATS, Scalars.ROUNDER)
                    .blend(Scalars.ROUNDER + 1, yBeforeX)
                    .blend(Scalars.ROUNDER + 2, onZ);
            plane.mul((float) (1 << Queries.AXIS_BITS))
                    .add(roundedAxis)
                    .reinterpretAsInts()
                    .sub(ROUNDER_BITS)
                    .intoArray(queries.planes, row + lane);
        }
    }

    @Override
    public void locate(Queries queries, int point, HashLevel level, int lookup) {
        float cellsPerVoxel = level.cellsPerVoxel();
        float rowStep = level.rowStep();
        int hashShift = Integer.SIZE - level.hashBits();
        int mask = level.mask();
        for (int lane = 0; lane < queries.count; lane += STEP) {
            int source = point * LANES + lane;
            int target = lookup * LANES + lane;
            FloatVector across =
                    FloatVector.fromArray(FLOATS, queries.across, source).mul(cellsPerVoxel);
            FloatVector up = FloatVector.fromArray(FLOATS, queries.up, source).mul(cellsPerVoxel);
            FloatVector column = across.sub(0.5f).add(Scalars.ROUNDER).sub(Scalars.ROUNDER);
            FloatVector row = up.sub(0.5f).add(Scalars.ROUNDER).sub(Scalars.ROUNDER);
            across.sub(column).intoArray(queries.columnWeights, target);
            up.sub(row).intoArray(queries.rowWeights, target);
            // The rounder's own bits are a multiple of every table's size, so the mask removes them.
            IntVector withinPlane =
                    row.mul(rowStep).add(column).add(Scalars.ROUNDER).reinterpretAsInts();
            IntVector entry = IntVector.fromArray(INTS, queries.planes, source)
                    .mul(HashLevel.PLANE_HASH)
                    .lanewise(VectorOperators.LSHR, hashShift)
                    .add(withinPlane)
                    .and(mask);
            IntVector used = FloatVector.fromArray(FLOATS, queries.used, source)
                    .add(Scalars.ROUNDER)
                    .reinterpretAsInts()
                    .and(1);
            entry.mul(used).intoArray(queries.entries, target);
        }
    }

    @Override
    public void interpolate(Queries queries, int point, int lookup, int[] taps, int firstTap, float scale) {
        int features = queries.architecture.features();
        float[] inputs = queries.inputs.values();
        for (int lane = 0; lane < queries.count; lane += STEP) {
            FloatVector weight = FloatVector.fromArray(FLOATS, queries.used, point * LANES + lane)
                    .mul(scale);
            FloatVector across = FloatVector.fromArray(FLOATS, queries.columnWeights, lookup * LANES + lane);
            FloatVector upper = FloatVector.fromArray(FLOATS, queries.rowWeights, lookup * LANES + lane)
                    .mul(weight);
            FloatVector lower = weight.sub(upper);
            FloatVector lowerRight = lower.mul(across);
            FloatVector lowerLeft = lower.sub(lowerRight);
            FloatVector upperRight = upper.mul(across);
            FloatVector upperLeft = upper.sub(upperRight);
            IntVector first = IntVector.fromArray(INTS, taps, firstTap + lane);
            IntVector second = IntVector.fromArray(INTS, taps, firstTap + LANES + lane);
            IntVector third = IntVector.fromArray(INTS, taps, firstTap + 2 * LANES + lane);
            IntVector fourth = IntVector.fromArray(INTS, taps, firstTap + 3 * LANES + lane);
            for (int feature = 0; feature < features; feature++) {
                int toTop = TOP_BYTE - feature * Byte.SIZE;
                FloatVector sum = lowerLeft.mul(
                        first.lanewise(LSHL, toTop).lanewise(ASHR, TOP_BYTE).convert(I2F, 0));
                sum = lowerRight.fma(
                        second.lanewise(LSHL, toTop).lanewise(ASHR, TOP_BYTE).convert(I2F, 0), sum);
                sum = upperLeft.fma(
                        third.lanewise(LSHL, toTop).lanewise(ASHR, TOP_BYTE).convert(I2F, 0), sum);
                sum = upperRight.fma(
                        fourth.lanewise(LSHL, toTop).lanewise(ASHR, TOP_BYTE).convert(I2F, 0), sum);
                sum.intoArray(inputs, (lookup * features + feature) * LANES + lane);
            }
        }
    }
}
