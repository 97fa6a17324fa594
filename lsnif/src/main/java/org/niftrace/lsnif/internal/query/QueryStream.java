package org.niftrace.lsnif.internal.query;

import java.util.List;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.GridRay;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.VoxelMarcher;

/**
 * Marches a batch of rays and hands out their queries a block at a time, for inference and training alike. The caller
 * answers every query of a block with {@link #finish} or {@link #proceed}. One thread's scratch memory.
 */
public final class QueryStream {
    public final Queries queries;

    private final List<HashLevel> levels;
    private final QueryBuilder builder;
    private final VoxelMarcher marcher = new VoxelMarcher();
    private final Ray admitted = new Ray();
    private int nextRay;
    private int endRay;

    public QueryStream(Architecture architecture) {
        queries = new Queries(architecture);
        levels = HashLevel.of(architecture);
        builder = architecture.runWise() ? new RunBuilder() : new WholeRayBuilder();
    }

    /** Starts on the rays from {@code from} up to, but without, {@code to}. */
    public void start(int from, int to) {
        nextRay = from;
        endRay = to;
    }

    /** Fills {@link #queries} with the next block, up to the look-ups' addresses. Returns false at the end. */
    public boolean next(RayBatch rays, VoxelGrid grid) {
        while (marcher.arrivedCount() < Queries.LANES) {
            admit(rays, grid.space());
            marcher.march(grid);
            if (nextRay == endRay) {
                break;
            }
        }
        queries.count = Math.min(marcher.arrivedCount(), Queries.LANES);
        if (queries.count == 0) {
            return false;
        }
        for (int lane = 0; lane < queries.count; lane++) {
            queries.slots[lane] = marcher.takeArrived();
        }
        builder.fill(queries, marcher, grid);
        for (int lookup = 0; lookup < queries.architecture.lookups(); lookup++) {
            QueryKernels.BEST.locate(queries, lookup / levels.size(), levels.get(lookup % levels.size()), lookup);
        }
        return true;
    }

    public GridRay ray(int lane) {
        return marcher.ray(queries.slots[lane]);
    }

    /** The query's ray has its hit. */
    public void finish(int lane) {
        marcher.resume(queries.slots[lane], Float.POSITIVE_INFINITY);
    }

    /** The query's ray goes on after its last segment. */
    public void proceed(int lane) {
        marcher.resume(queries.slots[lane], queries.boundary(queries.segmentCounts[lane], lane));
    }

    private void admit(RayBatch rays, GridSpace space) {
        int index = nextRay;
        for (; index < endRay && marcher.hasRoom(); index++) {
            marcher.admit(rays.get(index, admitted), index, space);
        }
        nextRay = index;
    }
}
