package org.niftrace.bvh.internal.sweep;

import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.DISTANCE;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.MOMENT;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.SIDES;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.TRIANGLE;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.U;
import static org.niftrace.bvh.internal.sweep.TriangleSweep.V;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.simd.Species;

/** The kernels on the Vector API. They round as the scalar ones do, and are flat for the reason in {@link Species}. */
final class VectorSweepKernels implements SweepKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final VectorSpecies<Integer> INTS = Species.INTS;
    private static final int STEP = FLOATS.length();

    @Override
    public void invert(float[] block, int row, int count) {
        for (int offset = row; offset < row + count; offset += STEP) {
            FloatVector inverse = FloatVector.broadcast(FLOATS, 1f).div(FloatVector.fromArray(FLOATS, block, offset));
            inverse.blend(Float.MAX_VALUE, inverse.compare(GT, Float.MAX_VALUE))
                    .blend(-Float.MAX_VALUE, inverse.compare(LT, -Float.MAX_VALUE))
                    .intoArray(block, offset);
        }
    }

    @Override
    public void markCrossings(float[] block, float[] boxes, int box, int bit, int[] masks, int first, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector originX = FloatVector.fromArray(FLOATS, block, ORIGIN + lane);
            FloatVector inverseX = FloatVector.fromArray(FLOATS, block, DIRECTION + lane);
            IntVector toLowX = FloatVector.broadcast(FLOATS, boxes[box])
                    .sub(originX)
                    .mul(inverseX)
                    .reinterpretAsInts();
            IntVector toHighX = FloatVector.broadcast(FLOATS, boxes[box + 3])
                    .sub(originX)
                    .mul(inverseX)
                    .reinterpretAsInts();
            FloatVector originY = FloatVector.fromArray(FLOATS, block, ORIGIN + ROW + lane);
            FloatVector inverseY = FloatVector.fromArray(FLOATS, block, DIRECTION + ROW + lane);
            IntVector toLowY = FloatVector.broadcast(FLOATS, boxes[box + 1])
                    .sub(originY)
                    .mul(inverseY)
                    .reinterpretAsInts();
            IntVector toHighY = FloatVector.broadcast(FLOATS, boxes[box + 4])
                    .sub(originY)
                    .mul(inverseY)
                    .reinterpretAsInts();
            FloatVector originZ = FloatVector.fromArray(FLOATS, block, ORIGIN + 2 * ROW + lane);
            FloatVector inverseZ = FloatVector.fromArray(FLOATS, block, DIRECTION + 2 * ROW + lane);
            IntVector toLowZ = FloatVector.broadcast(FLOATS, boxes[box + 2])
                    .sub(originZ)
                    .mul(inverseZ)
                    .reinterpretAsInts();
            IntVector toHighZ = FloatVector.broadcast(FLOATS, boxes[box + 5])
                    .sub(originZ)
                    .mul(inverseZ)
                    .reinterpretAsInts();
            // Distances are compared as ints. That is wrong only for two negative ones, and then the ray misses anyway.
            IntVector entry = toLowX.min(toHighX)
                    .max(toLowY.min(toHighY))
                    .max(toLowZ.min(toHighZ).max(0));
            IntVector exit = toLowX.max(toHighX)
                    .min(toLowY.max(toHighY))
                    .min(toLowZ.max(toHighZ))
                    .min(FloatVector.fromArray(FLOATS, block, END + lane).reinterpretAsInts());
            VectorMask<Float> crosses = entry.reinterpretAsFloats()
                    .compare(LE, exit.reinterpretAsFloats().mul(BoxSweep.EXIT_SLACK));
            FloatVector.zero(FLOATS)
                    .blend(Float.intBitsToFloat(bit), crosses)
                    .reinterpretAsInts()
                    .or(IntVector.fromArray(INTS, masks, first + lane))
                    .intoArray(masks, first + lane);
        }
    }

    @Override
    public void findMoments(float[] block, int axis, int count) {
        int next = (axis + 1) % 3 * ROW;
        int last = (axis + 2) % 3 * ROW;
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector.fromArray(FLOATS, block, ORIGIN + next + lane)
                    .mul(FloatVector.fromArray(FLOATS, block, DIRECTION + last + lane))
                    .sub(FloatVector.fromArray(FLOATS, block, ORIGIN + last + lane)
                            .mul(FloatVector.fromArray(FLOATS, block, DIRECTION + next + lane)))
                    .intoArray(block, MOMENT + axis * ROW + lane);
        }
    }

    @Override
    public void findSideProducts(float[] block, float[] triangles, int edge, int row, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector byDirection = FloatVector.fromArray(FLOATS, block, DIRECTION + lane)
                    .mul(triangles[edge])
                    .add(FloatVector.fromArray(FLOATS, block, DIRECTION + ROW + lane)
                            .mul(triangles[edge + 1]))
                    .add(FloatVector.fromArray(FLOATS, block, DIRECTION + 2 * ROW + lane)
                            .mul(triangles[edge + 2]));
            FloatVector byMoment = FloatVector.fromArray(FLOATS, block, MOMENT + lane)
                    .mul(triangles[edge + 3])
                    .add(FloatVector.fromArray(FLOATS, block, MOMENT + ROW + lane)
                            .mul(triangles[edge + 4]))
                    .add(FloatVector.fromArray(FLOATS, block, MOMENT + 2 * ROW + lane)
                            .mul(triangles[edge + 5]));
            byDirection.add(byMoment).intoArray(block, row + lane);
        }
    }

    @Override
    public boolean intersectPlane(float[] block, float[] triangles, int plane, int count) {
        boolean reached = false;
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector height = FloatVector.fromArray(FLOATS, block, ORIGIN + lane)
                    .mul(triangles[plane])
                    .add(FloatVector.fromArray(FLOATS, block, ORIGIN + ROW + lane)
                            .mul(triangles[plane + 1]))
                    .add(FloatVector.fromArray(FLOATS, block, ORIGIN + 2 * ROW + lane)
                            .mul(triangles[plane + 2]));
            FloatVector slope = FloatVector.fromArray(FLOATS, block, DIRECTION + lane)
                    .mul(triangles[plane])
                    .add(FloatVector.fromArray(FLOATS, block, DIRECTION + ROW + lane)
                            .mul(triangles[plane + 1]))
                    .add(FloatVector.fromArray(FLOATS, block, DIRECTION + 2 * ROW + lane)
                            .mul(triangles[plane + 2]));
            FloatVector distance = FloatVector.broadcast(FLOATS, triangles[plane + 3])
                    .sub(height)
                    .div(slope);
            distance.intoArray(block, DISTANCE + lane);
            reached |= distance.compare(GT, 0f)
                    .and(distance.compare(LT, FloatVector.fromArray(FLOATS, block, END + lane)))
                    .anyTrue();
        }
        return reached;
    }

    @Override
    public void keepHits(float[] block, float triangle, int count) {
        for (int lane = 0; lane < count; lane += STEP) {
            FloatVector first = FloatVector.fromArray(FLOATS, block, SIDES + lane);
            FloatVector second = FloatVector.fromArray(FLOATS, block, SIDES + ROW + lane);
            FloatVector third = FloatVector.fromArray(FLOATS, block, SIDES + 2 * ROW + lane);
            FloatVector inverse =
                    FloatVector.broadcast(FLOATS, 1f).div(first.add(second).add(third));
            FloatVector u = second.mul(inverse);
            FloatVector v = third.mul(inverse);
            FloatVector distance = FloatVector.fromArray(FLOATS, block, DISTANCE + lane);
            FloatVector end = FloatVector.fromArray(FLOATS, block, END + lane);
            VectorMask<Float> hit = first.mul(inverse)
                    .compare(GE, 0f)
                    .and(u.compare(GE, 0f))
                    .and(v.compare(GE, 0f))
                    .and(distance.compare(GT, 0f))
                    .and(distance.compare(LT, end))
                    .and(FloatVector.fromArray(FLOATS, block, TriangleSweep.SKIPPED + lane)
                            .compare(NE, triangle));
            end.blend(distance, hit).intoArray(block, END + lane);
            FloatVector.fromArray(FLOATS, block, TRIANGLE + lane)
                    .blend(triangle, hit)
                    .intoArray(block, TRIANGLE + lane);
            FloatVector.fromArray(FLOATS, block, U + lane).blend(u, hit).intoArray(block, U + lane);
            FloatVector.fromArray(FLOATS, block, V + lane).blend(v, hit).intoArray(block, V + lane);
        }
    }
}
