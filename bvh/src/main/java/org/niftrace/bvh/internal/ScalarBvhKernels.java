package org.niftrace.bvh.internal;

/** The plain version of each kernel: the fallback, and the truth that the vector ones are tested against. */
final class ScalarBvhKernels implements BvhKernels {
    @Override
    public int hitBoxes(float[] nodes, int node, RayBoxQuery test, float maxDistance) {
        int hits = 0;
        for (int lane = 0; lane < Bvh.WIDTH; lane++) {
            int child = node + lane;
            float nearX = (nodes[child + test.nearRowX] - test.originX) * test.inverseX;
            float nearY = (nodes[child + test.nearRowY] - test.originY) * test.inverseY;
            float nearZ = (nodes[child + test.nearRowZ] - test.originZ) * test.inverseZ;
            float farX = (nodes[child + test.farRowX] - test.originX) * test.inverseX;
            float farY = (nodes[child + test.farRowY] - test.originY) * test.inverseY;
            float farZ = (nodes[child + test.farRowZ] - test.originZ) * test.inverseZ;
            float entry = Math.max(Math.max(nearX, nearY), Math.max(nearZ, 0));
            float exit = Math.min(Math.min(farX, farY), Math.min(farZ, maxDistance)) * RayBoxQuery.EXIT_SLACK;
            test.entryDistances[lane] = Float.floatToRawIntBits(entry);
            hits |= entry <= exit ? 1 << lane : 0;
        }
        return hits;
    }

    @Override
    public int hitTriangles(float[] packets, int packet, RayTriangleQuery test, float maxDistance) {
        int hits = 0;
        for (int lane = 0; lane < Bvh.WIDTH; lane++) {
            int first = packet + lane;
            int second = first + TriangleBvh.CORNER_SIZE;
            int third = second + TriangleBvh.CORNER_SIZE;
            float firstDepth = packets[first + test.depthRow] - test.originDepth;
            float secondDepth = packets[second + test.depthRow] - test.originDepth;
            float thirdDepth = packets[third + test.depthRow] - test.originDepth;
            float firstAcross = across(packets, first, test, firstDepth);
            float secondAcross = across(packets, second, test, secondDepth);
            float thirdAcross = across(packets, third, test, thirdDepth);
            float firstUp = up(packets, first, test, firstDepth);
            float secondUp = up(packets, second, test, secondDepth);
            float thirdUp = up(packets, third, test, thirdDepth);
            float firstArea = thirdAcross * secondUp - thirdUp * secondAcross;
            float secondArea = firstAcross * thirdUp - firstUp * thirdAcross;
            float thirdArea = secondAcross * firstUp - secondUp * firstAcross;
            float inverseArea = 1 / (firstArea + secondArea + thirdArea);
            float firstWeight = firstArea * inverseArea;
            float secondWeight = secondArea * inverseArea;
            float thirdWeight = thirdArea * inverseArea;
            float distance = (firstWeight * firstDepth + secondWeight * secondDepth + thirdWeight * thirdDepth)
                    * test.inverseDepth;
            if (firstWeight >= 0 && secondWeight >= 0 && thirdWeight >= 0 && distance > 0 && distance < maxDistance) {
                test.distances[lane] = distance;
                test.secondWeights[lane] = secondWeight;
                test.thirdWeights[lane] = thirdWeight;
                hits |= 1 << lane;
            }
        }
        return hits;
    }

    private static float across(float[] packets, int corner, RayTriangleQuery test, float depth) {
        return packets[corner + test.acrossRow] - test.originAcross - depth * test.shearAcross;
    }

    private static float up(float[] packets, int corner, RayTriangleQuery test, float depth) {
        return packets[corner + test.upRow] - test.originUp - depth * test.shearUp;
    }

    @Override
    public int nearBoxes(float[] nodes, int node, float[] point, float boundSquared, float[] squares) {
        int near = 0;
        for (int lane = 0; lane < Bvh.WIDTH; lane++) {
            squares[lane] = 0;
            for (int axis = 0; axis < 3; axis++) {
                int row = node + axis * Bvh.WIDTH + lane;
                squares[lane] += squaredGap(nodes[row], nodes[row + Bvh.MAXIMA], point[axis]);
            }
            near |= squares[lane] <= boundSquared ? 1 << lane : 0;
        }
        return near;
    }

    @Override
    public int nearTriangles(float[] packets, int packet, float[] point, float boundSquared, float[] squares) {
        int near = 0;
        for (int lane = 0; lane < Bvh.WIDTH; lane++) {
            squares[lane] = 0;
            for (int axis = 0; axis < 3; axis++) {
                int row = packet + axis * Bvh.WIDTH + lane;
                float second = packets[row + TriangleBvh.CORNER_SIZE];
                float third = packets[row + 2 * TriangleBvh.CORNER_SIZE];
                squares[lane] += squaredGap(
                        Math.min(packets[row], Math.min(second, third)),
                        Math.max(packets[row], Math.max(second, third)),
                        point[axis]);
            }
            near |= squares[lane] <= boundSquared ? 1 << lane : 0;
        }
        return near;
    }

    private static float squaredGap(float min, float max, float coordinate) {
        float gap = Math.max(0, Math.max(min - coordinate, coordinate - max));
        return gap * gap;
    }
}
