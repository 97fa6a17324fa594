package org.niftrace.lsnif.internal.voxel;

import org.niftrace.core.internal.ray.RayBatch;

/**
 * Brings a batch's rays to their next occupied voxels, a block at a time. Many rays leap together, and are then sorted
 * into lists without branches, since no processor could predict which have arrived. One thread's scratch memory.
 */
public final class VoxelMarcher {
    /** The capacity of a block, in rays. */
    public static final int BLOCK = 64;

    private static final int POOL = 256;

    /** Leaps between two sorts. A ray that arrives early idles, which costs less than sorting more often. */
    private static final int LEAPS_PER_SORT = 3;

    /** Rays that are in an occupied voxel. They are dropped with the next block, unless they are resumed. */
    public final GridRays block = new GridRays();

    private final boolean endless;
    private final GridRays marching = new GridRays();
    private final GridRays arrived = new GridRays();

    // Each list has a spare slot, because a lane is written to it before it is known whether it counts.
    private final int[] marchingLanes = new int[POOL + BLOCK + 1];
    private final int[] arrivedLanes = new int[POOL + BLOCK + 1];
    private final int[] resumedLanes = new int[BLOCK + 1];
    private int resumedCount;
    private int nextRay;

    /** With {@code endless}, every ray goes on until it leaves the grid. */
    public VoxelMarcher(boolean endless) {
        this.endless = endless;
    }

    public void start() {
        nextRay = 0;
    }

    /** Fills the block, and returns false if every ray has ended. */
    public boolean next(RayBatch rays, VoxelGrid grid) {
        marching.append(block, resumedLanes, resumedCount);
        resumedCount = 0;
        while (arrived.size < BLOCK && (marching.size > 0 || nextRay < rays.size())) {
            int admitted = Math.min(POOL - marching.size, rays.size() - nextRay);
            if (admitted > 0) {
                marching.enter(rays, nextRay, admitted, grid.space(), endless);
                nextRay += admitted;
            }
            for (int leap = 0; leap < LEAPS_PER_SORT; leap++) {
                marching.look(grid);
                marching.leap();
            }
            sort();
        }
        block.takeLast(arrived, Math.min(arrived.size, BLOCK));
        return block.size > 0;
    }

    /** Lets a ray of the block go on from a later position, unless that is its end or beyond. */
    public void resume(int lane, float position) {
        block.values[GridRays.POSITION + lane] = position;
        resumedLanes[resumedCount] = lane;
        resumedCount += block.underWay(lane);
    }

    private void sort() {
        int kept = 0;
        int waiting = 0;
        for (int lane = 0; lane < marching.size; lane++) {
            int underWay = marching.underWay(lane);
            int there = marching.occupied(lane) & underWay;
            arrivedLanes[waiting] = lane;
            waiting += there;
            marchingLanes[kept] = lane;
            kept += underWay - there;
        }
        arrived.append(marching, arrivedLanes, waiting);
        marching.size = 0;
        marching.append(marching, marchingLanes, kept);
    }
}
