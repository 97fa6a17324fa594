package org.niftrace.lsnif.internal.query;

import java.util.Arrays;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.voxel.GridRay;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.VoxelMarcher;

/** Asks about the run of consecutive occupied voxels that starts where the ray is, up to the number of segments. */
final class RunBuilder implements QueryBuilder {
    private static final int LANES = Queries.LANES;

    private final FaceCrossings crossings = new FaceCrossings();
    private final int[] cells = new int[LANES];
    private final int[] stillOccupied = new int[LANES];
    private final int[] cellSteps = new int[1 << Queries.AXIS_BITS];

    @Override
    public void fill(Queries queries, VoxelMarcher marcher, VoxelGrid grid) {
        for (int lane = 0; lane < queries.count; lane++) {
            GridRay ray = marcher.ray(queries.slots[lane]);
            crossings.load(lane, ray);
            cells[lane] = ray.cell;
        }
        Architecture architecture = queries.architecture;
        float[] inputs = queries.inputs.values();
        System.arraycopy(crossings.directions, 0, inputs, architecture.directionInput() * LANES, 3 * LANES);
        System.arraycopy(crossings.positions, 0, queries.boundaries, 0, LANES);
        // A ray that starts inside a voxel takes the face behind it, so that every point lies on a face.
        crossings.findBehind(queries, 0);
        int headStartRow = architecture.headStartInput() * LANES;
        for (int lane = 0; lane < queries.count; lane++) {
            inputs[headStartRow + lane] =
                    crossings.lengths[lane] + marcher.ray(queries.slots[lane]).atOrigin();
        }

        for (int axis = 0; axis < 3; axis++) {
            cellSteps[axis] = grid.cellStep(axis);
        }
        Arrays.fill(queries.used, 0, LANES, 1);
        Arrays.fill(queries.segmentCounts, 0);
        Arrays.fill(stillOccupied, 1);
        for (int segment = 0; segment < architecture.segments(); segment++) {
            crossings.advance(queries, segment + 1);
            System.arraycopy(crossings.positions, 0, queries.boundaries, (segment + 1) * LANES, LANES);
            extendRuns(queries, grid, segment);
        }
    }

    private void extendRuns(Queries queries, VoxelGrid grid, int segment) {
        float[] inputs = queries.inputs.values();
        int lengthRow = (queries.architecture.lengthInput() + segment) * LANES;
        int endRow = (segment + 1) * LANES;
        for (int lane = 0; lane < queries.count; lane++) {
            int occupied = stillOccupied[lane] & grid.occupancy(cells[lane]);
            stillOccupied[lane] = occupied;
            queries.segmentCounts[lane] += occupied;
            queries.used[endRow + lane] = occupied;
            inputs[lengthRow + lane] = occupied * crossings.lengths[lane];
            cells[lane] += occupied * cellSteps[queries.planes[endRow + lane] & (cellSteps.length - 1)];
        }
    }
}
