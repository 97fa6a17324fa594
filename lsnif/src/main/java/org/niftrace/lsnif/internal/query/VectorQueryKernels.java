package org.niftrace.lsnif.internal.query;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Species;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.GridRay;

/**
 * The kernels on the Vector API. Java 17 does not compile the conversion of floats to ints, so they round by adding
 * {@link Scalars#ROUNDER} and reading the sum's bits.
 */
final class VectorQueryKernels implements QueryKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final VectorSpecies<Integer> INTS = Species.INTS;
    private static final int STEP = FLOATS.length();
    private static final int LANES = Queries.LANES;
    private static final int ROUNDER_BITS = Float.floatToRawIntBits(Scalars.ROUNDER);
    private static final int TOP_BYTE = Integer.SIZE - Byte.SIZE;

    @Override
    public void findFace(FaceCrossings rays, float side, Queries queries, int point) {
        measureToFace(rays, side, queries, point * LANES);
        placeOnFace(rays, side, queries, point * LANES);
    }

    /** Leaves the face's axis in the point's row of first coordinates. */
    private static void measureToFace(FaceCrossings rays, float side, Queries queries, int row) {
        int reach = Float.floatToRawIntBits(GridRay.NUDGE + side / 2);
        for (int lane = 0; lane < queries.count; lane += STEP) {
            FloatVector position = load(rays.positions, lane);
            FloatVector toX = lengthToPlane(rays, lane, position, reach);
            FloatVector toY = lengthToPlane(rays, FaceCrossings.Y + lane, position, reach);
            FloatVector toZ = lengthToPlane(rays, FaceCrossings.Z + lane, position, reach);
            VectorMask<Float> yFirst = toY.lt(toX);
            FloatVector toXOrY = toX.blend(toY, yFirst);
            VectorMask<Float> zFirst = toZ.lt(toXOrY);
            toXOrY.blend(toZ, zFirst).intoArray(rays.lengths, lane);
            FloatVector.zero(FLOATS).blend(1f, yFirst).blend(2f, zFirst).intoArray(queries.across, row + lane);
        }
    }

    private static FloatVector lengthToPlane(FaceCrossings rays, int index, FloatVector position, int reach) {
        FloatVector direction = load(rays.directions, index);
        FloatVector here = direction.mul(position).add(load(rays.origins, index));
        FloatVector signedReach = direction.reinterpretAsInts().and(Integer.MIN_VALUE).lanewise(VectorOperators.XOR, reach).reinterpretAsFloats();
        return here.add(signedReach).add(Scalars.ROUNDER).sub(Scalars.ROUNDER).sub(here).div(direction).abs();
    }

    private static void placeOnFace(FaceCrossings rays, float side, Queries queries, int row) {
        for (int lane = 0; lane < queries.count; lane += STEP) {
            FloatVector crossing = load(rays.lengths, lane).mul(side).add(load(rays.positions, lane));
            FloatVector x = coordinate(rays, lane, crossing);
            FloatVector y = coordinate(rays, FaceCrossings.Y + lane, crossing);
            FloatVector z = coordinate(rays, FaceCrossings.Z + lane, crossing);
            FloatVector axis = load(queries.across, row + lane);
            VectorMask<Float> onX = axis.eq(0);
            VectorMask<Float> onZ = axis.eq(2);
            IntVector plane = wholeNumber(y.blend(x, onX).blend(z, onZ).add(Scalars.ROUNDER));
            plane.lanewise(VectorOperators.LSHL, Queries.AXIS_BITS).add(wholeNumber(axis.add(Scalars.ROUNDER))).intoArray(queries.planes, row + lane);
            x.blend(y, onX).intoArray(queries.across, row + lane);
            z.blend(y, onZ).intoArray(queries.up, row + lane);
        }
    }

    private static FloatVector coordinate(FaceCrossings rays, int index, FloatVector position) {
        return load(rays.directions, index).mul(position).add(load(rays.origins, index));
    }

    @Override
    public void locate(Queries queries, int point, HashLevel level, int lookup) {
        float cellsPerVoxel = level.cellsPerVoxel();
        for (int lane = 0; lane < queries.count; lane += STEP) {
            int source = point * LANES + lane;
            int target = lookup * LANES + lane;
            FloatVector across = load(queries.across, source).mul(cellsPerVoxel);
            FloatVector up = load(queries.up, source).mul(cellsPerVoxel);
            FloatVector column = across.sub(0.5f).add(Scalars.ROUNDER);
            FloatVector row = up.sub(0.5f).add(Scalars.ROUNDER);
            across.sub(column.sub(Scalars.ROUNDER)).intoArray(queries.columnWeights, target);
            up.sub(row.sub(Scalars.ROUNDER)).intoArray(queries.rowWeights, target);
            IntVector ifUsed = load(queries.used, source).neg().add(0.5f).reinterpretAsInts().lanewise(VectorOperators.ASHR, Integer.SIZE - 1);
            IntVector.fromArray(INTS, queries.planes, source)
                    .mul(HashLevel.PLANE_HASH)
                    .lanewise(VectorOperators.LSHR, Integer.SIZE - level.hashBits())
                    .add(wholeNumber(row).mul(level.rowStep()))
                    .add(wholeNumber(column))
                    .and(ifUsed.and(level.mask()))
                    .intoArray(queries.entries, target);
        }
    }

    @Override
    public void interpolate(Queries queries, int point, int lookup, int[] taps, int firstTap, float scale) {
        int features = queries.architecture.features();
        float[] inputs = queries.inputs.values();
        for (int lane = 0; lane < queries.count; lane += STEP) {
            FloatVector weight = load(queries.used, point * LANES + lane).mul(scale);
            FloatVector across = load(queries.columnWeights, lookup * LANES + lane);
            FloatVector upper = load(queries.rowWeights, lookup * LANES + lane).mul(weight);
            FloatVector lower = weight.sub(upper);
            FloatVector lowerRight = lower.mul(across);
            FloatVector lowerLeft = lower.sub(lowerRight);
            FloatVector upperRight = upper.mul(across);
            FloatVector upperLeft = upper.sub(upperRight);
            int tap = firstTap + lane;
            for (int feature = 0; feature < features; feature++) {
                int shift = TOP_BYTE - feature * Byte.SIZE;
                FloatVector sum = signedByte(taps, tap, shift).mul(lowerLeft);
                sum = signedByte(taps, tap + LANES, shift).fma(lowerRight, sum);
                sum = signedByte(taps, tap + 2 * LANES, shift).fma(upperLeft, sum);
                sum = signedByte(taps, tap + 3 * LANES, shift).fma(upperRight, sum);
                sum.intoArray(inputs, (lookup * features + feature) * LANES + lane);
            }
        }
    }

    private static FloatVector signedByte(int[] taps, int index, int shift) {
        return (FloatVector) IntVector.fromArray(INTS, taps, index)
                .lanewise(VectorOperators.LSHL, shift)
                .lanewise(VectorOperators.ASHR, TOP_BYTE)
                .convert(VectorOperators.I2F, 0);
    }

    private static IntVector wholeNumber(FloatVector withRounder) {
        return withRounder.reinterpretAsInts().sub(ROUNDER_BITS);
    }

    private static FloatVector load(float[] values, int index) {
        return FloatVector.fromArray(FLOATS, values, index);
    }
}
