package org.niftrace.lsnif.internal.query;

import java.util.Arrays;
import org.niftrace.lsnif.internal.voxel.GridRay;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.VoxelMarcher;

/** The paper's query: one segment through the whole box, and a point where the ray enters each occupied voxel. */
final class WholeRayBuilder implements QueryBuilder {
    private static final int LANES = Queries.LANES;

    private final FaceCrossings crossings = new FaceCrossings();
    private final boolean[] inVoxel = new boolean[LANES];

    @Override
    public void fill(Queries queries, VoxelMarcher marcher, VoxelGrid grid) {
        for (int lane = 0; lane < queries.count; lane++) {
            GridRay ray = marcher.ray(queries.slots[lane]);
            // The network was trained on endless rays, so it must see the voxels past a shadow ray's end too.
            ray.end = ray.exit;
            queries.segmentCounts[lane] = 1;
            queries.boundaries[lane] = 0;
            queries.boundaries[LANES + lane] = ray.exit;
            crossings.load(lane, ray);
            inVoxel[lane] = true;
        }
        Arrays.fill(queries.used, 0);
        boolean anyInVoxel = true;
        for (int point = 0; anyInVoxel && point < queries.architecture.points(); point++) {
            // Both calls write this point, so the order leaves the entry there, and the exit in the positions.
            crossings.findAhead(queries, point);
            for (int lane = 0; lane < queries.count; lane++) {
                marcher.ray(queries.slots[lane]).position += crossings.lengths[lane];
            }
            crossings.findBehind(queries, point);
            anyInVoxel = false;
            for (int lane = 0; lane < queries.count; lane++) {
                if (inVoxel[lane]) {
                    queries.used[point * LANES + lane] = 1;
                    GridRay ray = marcher.ray(queries.slots[lane]);
                    inVoxel[lane] = reachOccupiedVoxel(ray, grid);
                    crossings.positions[lane] = ray.position;
                    anyInVoxel |= inVoxel[lane];
                }
            }
        }
    }

    private static boolean reachOccupiedVoxel(GridRay ray, VoxelGrid grid) {
        while (ray.ended() == 0) {
            if (ray.leap(grid) == 1) {
                return true;
            }
        }
        return false;
    }
}
