package org.niftrace.lsnif.internal.query;

import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Chooses the points and segments of each query, for rays that have just arrived in an occupied voxel. */
interface QueryBuilder {
    void fill(Queries queries, VoxelGrid grid);
}
