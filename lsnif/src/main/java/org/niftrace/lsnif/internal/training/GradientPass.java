package org.niftrace.lsnif.internal.training;

import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.query.Queries;
import org.niftrace.lsnif.internal.query.QueryStream;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/**
 * Computes the loss's gradient for labelled rays. Each ray contributes every query up to and including the one that
 * holds its true hit. One thread's scratch memory.
 */
final class GradientPass {
    private final VoxelGrid voxels;
    private final QueryStream stream;
    private final Queries queries;
    private final Backpropagation network;
    private final Loss loss;

    GradientPass(Parameters parameters, VoxelGrid voxels, boolean twoSided) {
        this.voxels = voxels;
        stream = new QueryStream(parameters.architecture);
        queries = stream.queries;
        network = new Backpropagation(parameters);
        loss = new Loss(parameters.architecture, twoSided, network);
    }

    /** Makes passes that draw their own rays, for a {@link CpuOptimizer}. */
    static IntFunction<ShardPass> factory(
            Parameters parameters, VoxelGrid voxels, Supplier<RaySource> sources, boolean twoSided) {
        return largestShard -> {
            RaySource source = sources.get();
            RayBatch rays = new RayBatch(largestShard);
            HitBatch truth = new HitBatch(largestShard);
            GradientPass pass = new GradientPass(parameters, voxels, twoSided);
            return (random, count, shard) -> {
                source.sample(random, count, rays, truth);
                pass.compute(rays, truth, shard);
            };
        };
    }

    void compute(RayBatch rays, HitBatch truth, Gradients shard) {
        shard.clear();
        stream.start();
        while (stream.next(rays, voxels)) {
            network.forward(queries);
            for (int lane = 0; lane < queries.count(); lane++) {
                addLosses(lane, truth);
            }
            network.backward(queries, shard);
        }
    }

    private void addLosses(int lane, HitBatch truth) {
        int index = queries.rays.index(lane);
        float hit = queries.rays.positionAt(lane, truth.distance[index]);
        int segmentCount = queries.segmentCounts[lane];
        int row = network.outputs().index(lane, 0);
        if (hit > queries.boundary(segmentCount, lane)) {
            loss.occlusion(row, segmentCount, Loss.NO_HIT);
            stream.proceed(lane);
            return;
        }
        int segment = 0;
        while (hit > queries.boundary(segment + 1, lane)) {
            segment++;
        }
        float start = queries.boundary(segment, lane);
        float length = Math.max(queries.boundary(segment + 1, lane) - start, Float.MIN_NORMAL);
        loss.occlusion(row, segmentCount, segment);
        loss.surface(row, segment, Scalars.clamp((hit - start) / length, 0, 1), truth, index);
    }
}
