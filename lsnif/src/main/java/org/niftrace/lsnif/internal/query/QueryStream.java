package org.niftrace.lsnif.internal.query;

import java.util.List;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.VoxelMarcher;

/**
 * Marches a batch of rays and hands out their queries a block at a time, for inference and training alike. A ray is
 * done after its query, unless the caller lets it {@link #proceed}. One thread's scratch memory.
 */
public final class QueryStream {
    public final Queries queries;

    private final List<HashLevel> levels;
    private final QueryBuilder builder;
    private final VoxelMarcher marcher;

    public QueryStream(Architecture architecture) {
        // The paper's network is trained on endless rays, so it must see the voxels past a shadow ray's end too.
        marcher = new VoxelMarcher(!architecture.runWise());
        queries = new Queries(architecture, marcher.block);
        levels = HashLevel.of(architecture);
        builder = architecture.runWise() ? new RunQueryBuilder() : new WholeRayQueryBuilder();
    }

    public void start() {
        marcher.start();
    }

    /** Fills {@link #queries} with the next block, all but its features. Returns false at the end. */
    public boolean next(RayBatch rays, VoxelGrid grid) {
        if (!marcher.next(rays, grid)) {
            return false;
        }
        queries.count = marcher.block.size();
        builder.fill(queries, grid);
        queries.locate(levels);
        return true;
    }

    /** Lets the query's ray continue past its last segment. */
    public void proceed(int lane) {
        marcher.resume(lane, queries.boundary(queries.segmentCounts[lane], lane));
    }
}
