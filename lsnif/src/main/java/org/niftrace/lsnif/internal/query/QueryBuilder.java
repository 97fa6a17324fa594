package org.niftrace.lsnif.internal.query;

import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.VoxelMarcher;

/** Chooses the points and segments of each query, for rays that have just arrived in an occupied voxel. */
interface QueryBuilder {
    void fill(Queries queries, VoxelMarcher marcher, VoxelGrid grid);
}
