package org.niftrace.lsnif.internal.query;

import java.util.Arrays;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.voxel.GridRays;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Builds a query for the run of consecutive occupied voxels at the ray's position, up to the segment limit. */
final class RunQueryBuilder implements QueryBuilder {
    private static final int LANES = Queries.LANES;

    @Override
    public void fill(Queries queries, VoxelGrid grid) {
        Architecture architecture = queries.architecture;
        GridRays rays = queries.rays;
        float[] inputs = queries.inputs.values();
        for (int axis = 0; axis < 3; axis++) {
            int inputRow = (architecture.directionInput() + axis) * LANES;
            System.arraycopy(rays.values, GridRays.DIRECTION + axis * GridRays.ROW, inputs, inputRow, LANES);
        }
        System.arraycopy(rays.values, GridRays.POSITION, queries.boundaries, 0, LANES);
        // A ray that starts inside a voxel takes the face behind it, so that every point lies on a face.
        queries.findFaceBehind(0);
        setHeadStarts(queries);

        Arrays.fill(queries.used, 0, 2 * LANES, 1);
        Arrays.fill(queries.segmentCounts, 1);
        for (int segment = 0; segment < architecture.segments(); segment++) {
            if (segment > 0) {
                rays.look(grid);
                extendRuns(queries, segment);
            }
            queries.findFaceAhead(segment + 1);
            crossSegment(queries, segment);
        }
    }

    private static void setHeadStarts(Queries queries) {
        float[] inputs = queries.inputs.values();
        int row = queries.architecture.headStartInput() * LANES;
        for (int lane = 0; lane < queries.count; lane++) {
            inputs[row + lane] = queries.lengths[lane] + queries.rays.atOrigin(lane);
        }
    }

    private static void extendRuns(Queries queries, int segment) {
        for (int lane = 0; lane < queries.count; lane++) {
            int unbroken = (segment - 1 - queries.segmentCounts[lane]) >>> 31;
            int extended = unbroken & queries.rays.occupied(lane);
            queries.segmentCounts[lane] += extended;
            queries.used[(segment + 1) * LANES + lane] = extended;
        }
    }

    private static void crossSegment(Queries queries, int segment) {
        float[] inputs = queries.inputs.values();
        float[] rays = queries.rays.values;
        int lengthRow = (queries.architecture.lengthInput() + segment) * LANES;
        int endRow = (segment + 1) * LANES;
        for (int lane = 0; lane < queries.count; lane++) {
            inputs[lengthRow + lane] = queries.used[endRow + lane] * queries.lengths[lane];
            rays[GridRays.POSITION + lane] += queries.lengths[lane];
        }
        System.arraycopy(rays, GridRays.POSITION, queries.boundaries, endRow, LANES);
    }
}
