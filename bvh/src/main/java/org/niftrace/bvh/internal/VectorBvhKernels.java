package org.niftrace.bvh.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API, a lane for each child or triangle. They round exactly as the scalar ones do. */
final class VectorBvhKernels implements BvhKernels {
    private static final VectorSpecies<Integer> INTS = Bvh.WIDTH == 8 ? IntVector.SPECIES_256 : IntVector.SPECIES_128;
    private static final int[] LANE_BITS = {1, 2, 4, 8, 16, 32, 64, 128};

    @Override
    public int hitBoxes(int[] nodes, int node, BoxTest test, float maxDistance) {
        // Distances are compared as ints, which is right wherever one of two is not negative, and much cheaper.
        IntVector entry = planeDistance(nodes, node + test.nearRowX, test.originX, test.inverseX)
                .max(planeDistance(nodes, node + test.nearRowY, test.originY, test.inverseY))
                .max(planeDistance(nodes, node + test.nearRowZ, test.originZ, test.inverseZ).max(0));
        IntVector exit = planeDistance(nodes, node + test.farRowX, test.originX, test.inverseX)
                .min(planeDistance(nodes, node + test.farRowY, test.originY, test.inverseY))
                .min(planeDistance(nodes, node + test.farRowZ, test.originZ, test.inverseZ).min(Float.floatToRawIntBits(maxDistance)));
        entry.intoArray(test.entryDistances, 0);
        return laneBits(entry.reinterpretAsFloats().compare(VectorOperators.LE, exit.reinterpretAsFloats().mul(BoxTest.EXIT_SLACK)));
    }

    @Override
    public int hitTriangles(int[] packets, int packet, TriangleTest test, float maxDistance) {
        int second = packet + TriangleBvh.CORNER_SIZE;
        int third = second + TriangleBvh.CORNER_SIZE;
        FloatVector firstDepth = relative(packets, packet + test.depthRow, test.originDepth);
        FloatVector secondDepth = relative(packets, second + test.depthRow, test.originDepth);
        FloatVector thirdDepth = relative(packets, third + test.depthRow, test.originDepth);
        FloatVector firstAcross = relative(packets, packet + test.acrossRow, test.originAcross).sub(firstDepth.mul(test.shearAcross));
        FloatVector secondAcross = relative(packets, second + test.acrossRow, test.originAcross).sub(secondDepth.mul(test.shearAcross));
        FloatVector thirdAcross = relative(packets, third + test.acrossRow, test.originAcross).sub(thirdDepth.mul(test.shearAcross));
        FloatVector firstUp = relative(packets, packet + test.upRow, test.originUp).sub(firstDepth.mul(test.shearUp));
        FloatVector secondUp = relative(packets, second + test.upRow, test.originUp).sub(secondDepth.mul(test.shearUp));
        FloatVector thirdUp = relative(packets, third + test.upRow, test.originUp).sub(thirdDepth.mul(test.shearUp));
        // No FMA here: a shared edge must give both of its triangles the same area, but for the sign.
        FloatVector firstArea = thirdAcross.mul(secondUp).sub(thirdUp.mul(secondAcross));
        FloatVector secondArea = firstAcross.mul(thirdUp).sub(firstUp.mul(thirdAcross));
        FloatVector thirdArea = secondAcross.mul(firstUp).sub(secondUp.mul(firstAcross));
        FloatVector inverseArea = firstArea.broadcast(1f).div(firstArea.add(secondArea).add(thirdArea));
        FloatVector firstWeight = firstArea.mul(inverseArea);
        FloatVector secondWeight = secondArea.mul(inverseArea);
        FloatVector thirdWeight = thirdArea.mul(inverseArea);
        FloatVector distance = firstWeight.mul(firstDepth).add(secondWeight.mul(secondDepth)).add(thirdWeight.mul(thirdDepth)).mul(test.inverseDepth);
        distance.intoArray(test.distances, 0);
        secondWeight.intoArray(test.secondWeights, 0);
        thirdWeight.intoArray(test.thirdWeights, 0);
        return laneBits(firstWeight.compare(VectorOperators.GE, 0f)
                .and(secondWeight.compare(VectorOperators.GE, 0f))
                .and(thirdWeight.compare(VectorOperators.GE, 0f))
                .and(distance.compare(VectorOperators.GT, 0f))
                .and(distance.lt(maxDistance)));
    }

    private static FloatVector relative(int[] bits, int row, float origin) {
        return IntVector.fromArray(INTS, bits, row).reinterpretAsFloats().sub(origin);
    }

    private static IntVector planeDistance(int[] nodes, int row, float origin, float inverse) {
        return relative(nodes, row, origin).mul(inverse).reinterpretAsInts();
    }

    /** Java 17 does not compile {@code VectorMask.toLong} to an instruction, so the bits are summed instead. */
    private static int laneBits(VectorMask<Float> mask) {
        FloatVector bits = IntVector.fromArray(INTS, LANE_BITS, 0).reinterpretAsFloats();
        return bits.broadcast(0f).blend(bits, mask).reinterpretAsInts().reduceLanes(VectorOperators.OR);
    }
}
