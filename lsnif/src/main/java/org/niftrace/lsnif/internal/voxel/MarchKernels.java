package org.niftrace.lsnif.internal.voxel;

import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;

/** The lane-wise inner loops of the march. */
interface MarchKernels {
    MarchKernels BEST = Simd.AVAILABLE ? new VectorMarchKernels() : new ScalarMarchKernels();

    /**
     * Transforms rays to grid space, advances them to where they enter the grid, and writes them after the last ray.
     *
     * @param endless whether to ignore where the given rays end
     */
    void enter(RayBatch batch, int first, int count, GridSpace space, boolean endless, GridRays rays);

    /** Finds each ray's voxel along one axis, and adds that axis's term to its cell index. */
    void addToCells(GridRays rays, int axis, VoxelGrid grid);

    /** See {@link GridRays#leap}. */
    void leap(GridRays rays);
}
