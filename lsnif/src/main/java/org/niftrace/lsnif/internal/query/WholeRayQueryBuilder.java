package org.niftrace.lsnif.internal.query;

import java.util.Arrays;
import org.niftrace.lsnif.internal.voxel.GridRays;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** The paper's query: one segment through the whole box, and a point where the ray enters each occupied voxel. */
final class WholeRayQueryBuilder implements QueryBuilder {
    private static final int LANES = Queries.LANES;

    private final float[] exits = new float[LANES];

    @Override
    public void fill(Queries queries, VoxelGrid grid) {
        GridRays rays = queries.rays;
        Arrays.fill(queries.segmentCounts, 1);
        System.arraycopy(rays.values, GridRays.END, queries.boundaries, LANES, LANES);
        Arrays.fill(queries.used, 0);
        int underWay = queries.count;
        for (int point = 0; underWay > 0 && point < queries.architecture.points(); point++) {
            // Both searches write this point, and the second leaves the entry there.
            queries.findFaceAhead(point);
            for (int lane = 0; lane < queries.count; lane++) {
                exits[lane] = rays.values[GridRays.POSITION + lane] + queries.lengths[lane];
                queries.used[point * LANES + lane] = rays.underWay(lane);
            }
            queries.findFaceBehind(point);
            System.arraycopy(exits, 0, rays.values, GridRays.POSITION, queries.count);
            underWay = reachOccupiedVoxels(rays, grid);
        }
    }

    /** Advances each ray to its next occupied voxel, and returns how many found one. */
    private static int reachOccupiedVoxels(GridRays rays, VoxelGrid grid) {
        int underWay;
        int arrived;
        do {
            rays.look(grid);
            rays.leap();
            underWay = 0;
            arrived = 0;
            for (int lane = 0; lane < rays.size(); lane++) {
                underWay += rays.underWay(lane);
                arrived += rays.underWay(lane) & rays.occupied(lane);
            }
        } while (arrived < underWay);
        return arrived;
    }
}
