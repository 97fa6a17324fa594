package org.niftrace.bvh.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.simd.Species;

/**
 * The kernels on the Vector API, a lane for each child or triangle. They round exactly as the scalar ones do, and are
 * written out flat for the reason given in {@link Species}.
 */
final class VectorBvhKernels implements BvhKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;

    /** Java 17 does not compile {@code VectorMask.toLong} to an instruction, so a mask selects from these bits. */
    private static final float[] LANE_BITS = new float[Bvh.WIDTH];

    private static final boolean HAS_FAST_TO_LONG = Runtime.version().feature() >= 21;

    static {
        for (int lane = 0; lane < Bvh.WIDTH; lane++) {
            LANE_BITS[lane] = Float.intBitsToFloat(1 << lane);
        }
    }

    @Override
    public int hitBoxes(float[] nodes, int node, RayBoxQuery test, float maxDistance) {
        FloatVector nearX = FloatVector.fromArray(FLOATS, nodes, node + test.nearRowX)
                .sub(test.originX)
                .mul(test.inverseX);
        FloatVector nearY = FloatVector.fromArray(FLOATS, nodes, node + test.nearRowY)
                .sub(test.originY)
                .mul(test.inverseY);
        FloatVector nearZ = FloatVector.fromArray(FLOATS, nodes, node + test.nearRowZ)
                .sub(test.originZ)
                .mul(test.inverseZ);
        FloatVector farX = FloatVector.fromArray(FLOATS, nodes, node + test.farRowX)
                .sub(test.originX)
                .mul(test.inverseX);
        FloatVector farY = FloatVector.fromArray(FLOATS, nodes, node + test.farRowY)
                .sub(test.originY)
                .mul(test.inverseY);
        FloatVector farZ = FloatVector.fromArray(FLOATS, nodes, node + test.farRowZ)
                .sub(test.originZ)
                .mul(test.inverseZ);
        // Distances are compared as ints, which is right wherever one of two is not negative, and much cheaper.
        IntVector entry = nearX.reinterpretAsInts()
                .max(nearY.reinterpretAsInts())
                .max(nearZ.reinterpretAsInts().max(0));
        IntVector exit = farX.reinterpretAsInts()
                .min(farY.reinterpretAsInts())
                .min(farZ.reinterpretAsInts().min(Float.floatToRawIntBits(maxDistance)));
        entry.intoArray(test.entryDistances, 0);
        VectorMask<Float> hit = entry.reinterpretAsFloats()
                .compare(VectorOperators.LE, exit.reinterpretAsFloats().mul(RayBoxQuery.EXIT_SLACK));
        return HAS_FAST_TO_LONG
                ? (int) hit.toLong()
                : FloatVector.zero(FLOATS)
                        .blend(FloatVector.fromArray(FLOATS, LANE_BITS, 0), hit)
                        .reinterpretAsInts()
                        .reduceLanes(VectorOperators.OR);
    }

    @Override
    public int hitTriangles(float[] packets, int packet, RayTriangleQuery test, float maxDistance) {
        int second = packet + TriangleBvh.CORNER_SIZE;
        int third = second + TriangleBvh.CORNER_SIZE;
        FloatVector firstDepth =
                FloatVector.fromArray(FLOATS, packets, packet + test.depthRow).sub(test.originDepth);
        FloatVector secondDepth =
                FloatVector.fromArray(FLOATS, packets, second + test.depthRow).sub(test.originDepth);
        FloatVector thirdDepth =
                FloatVector.fromArray(FLOATS, packets, third + test.depthRow).sub(test.originDepth);
        FloatVector firstAcross = FloatVector.fromArray(FLOATS, packets, packet + test.acrossRow)
                .sub(test.originAcross)
                .sub(firstDepth.mul(test.shearAcross));
        FloatVector secondAcross = FloatVector.fromArray(FLOATS, packets, second + test.acrossRow)
                .sub(test.originAcross)
                .sub(secondDepth.mul(test.shearAcross));
        FloatVector thirdAcross = FloatVector.fromArray(FLOATS, packets, third + test.acrossRow)
                .sub(test.originAcross)
                .sub(thirdDepth.mul(test.shearAcross));
        FloatVector firstUp = FloatVector.fromArray(FLOATS, packets, packet + test.upRow)
                .sub(test.originUp)
                .sub(firstDepth.mul(test.shearUp));
        FloatVector secondUp = FloatVector.fromArray(FLOATS, packets, second + test.upRow)
                .sub(test.originUp)
                .sub(secondDepth.mul(test.shearUp));
        FloatVector thirdUp = FloatVector.fromArray(FLOATS, packets, third + test.upRow)
                .sub(test.originUp)
                .sub(thirdDepth.mul(test.shearUp));
        // No FMA here: a shared edge must give both of its triangles the same area, but for the sign.
        FloatVector firstArea = thirdAcross.mul(secondUp).sub(thirdUp.mul(secondAcross));
        FloatVector secondArea = firstAcross.mul(thirdUp).sub(firstUp.mul(thirdAcross));
        FloatVector thirdArea = secondAcross.mul(firstUp).sub(secondUp.mul(firstAcross));
        FloatVector inverseArea =
                FloatVector.broadcast(FLOATS, 1f).div(firstArea.add(secondArea).add(thirdArea));
        FloatVector firstWeight = firstArea.mul(inverseArea);
        FloatVector secondWeight = secondArea.mul(inverseArea);
        FloatVector thirdWeight = thirdArea.mul(inverseArea);
        FloatVector distance = firstWeight
                .mul(firstDepth)
                .add(secondWeight.mul(secondDepth))
                .add(thirdWeight.mul(thirdDepth))
                .mul(test.inverseDepth);
        distance.intoArray(test.distances, 0);
        secondWeight.intoArray(test.secondWeights, 0);
        thirdWeight.intoArray(test.thirdWeights, 0);
        VectorMask<Float> hit = firstWeight
                .compare(VectorOperators.GE, 0f)
                .and(secondWeight.compare(VectorOperators.GE, 0f))
                .and(thirdWeight.compare(VectorOperators.GE, 0f))
                .and(distance.compare(VectorOperators.GT, 0f))
                .and(distance.compare(VectorOperators.LT, maxDistance));
        return HAS_FAST_TO_LONG
                ? (int) hit.toLong()
                : FloatVector.zero(FLOATS)
                        .blend(FloatVector.fromArray(FLOATS, LANE_BITS, 0), hit)
                        .reinterpretAsInts()
                        .reduceLanes(VectorOperators.OR);
    }

    @Override
    public int nearBoxes(float[] nodes, int node, float[] point, float boundSquared, float[] squares) {
        FloatVector.zero(FLOATS).intoArray(squares, 0);
        for (int axis = 0; axis < 3; axis++) {
            int row = node + axis * Bvh.WIDTH;
            FloatVector gap = FloatVector.fromArray(FLOATS, nodes, row)
                    .sub(point[axis])
                    .max(FloatVector.fromArray(FLOATS, nodes, row + Bvh.MAXIMA)
                            .sub(point[axis])
                            .neg())
                    .max(0);
            gap.mul(gap).add(FloatVector.fromArray(FLOATS, squares, 0)).intoArray(squares, 0);
        }
        return lanesWithin(squares, boundSquared);
    }

    @Override
    public int nearTriangles(float[] packets, int packet, float[] point, float boundSquared, float[] squares) {
        FloatVector.zero(FLOATS).intoArray(squares, 0);
        for (int axis = 0; axis < 3; axis++) {
            int row = packet + axis * Bvh.WIDTH;
            FloatVector first = FloatVector.fromArray(FLOATS, packets, row);
            FloatVector second = FloatVector.fromArray(FLOATS, packets, row + TriangleBvh.CORNER_SIZE);
            FloatVector third = FloatVector.fromArray(FLOATS, packets, row + 2 * TriangleBvh.CORNER_SIZE);
            FloatVector gap = first.min(second)
                    .min(third)
                    .sub(point[axis])
                    .max(first.max(second).max(third).sub(point[axis]).neg())
                    .max(0);
            gap.mul(gap).add(FloatVector.fromArray(FLOATS, squares, 0)).intoArray(squares, 0);
        }
        return lanesWithin(squares, boundSquared);
    }

    private static int lanesWithin(float[] squares, float boundSquared) {
        VectorMask<Float> near = FloatVector.fromArray(FLOATS, squares, 0).compare(VectorOperators.LE, boundSquared);
        return FloatVector.zero(FLOATS)
                .blend(FloatVector.fromArray(FLOATS, LANE_BITS, 0), near)
                .reinterpretAsInts()
                .reduceLanes(VectorOperators.OR);
    }
}
