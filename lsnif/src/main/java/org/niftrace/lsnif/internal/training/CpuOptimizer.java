package org.niftrace.lsnif.internal.training;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;

/**
 * Each step has two parallel phases: shards of rays compute their gradients, and then parts of the parameters sum
 * theirs over the shards in order and take a step. So the model does not depend on the threads.
 */
public final class CpuOptimizer implements Optimizer {
    private static final LayerKernels KERNELS = LayerKernels.best();
    private static final int MIN_SHARD_SIZE = 256;
    private static final int MAX_SHARDS = 64;

    private final int batch;
    private final SplittableRandom random;
    private final Workers workers;
    private final Parameters parameters;
    private final List<Gradients> shards;
    private final List<ShardPass> passes;

    public CpuOptimizer(TrainingJob job, Workers workers) {
        this(job.parameters(), rayPasses(job), job.batch(), job.random(), workers);
    }

    /** The factory makes a thread's pass, given the size of the largest shard. */
    CpuOptimizer(
            Parameters parameters,
            IntFunction<ShardPass> factory,
            int batch,
            SplittableRandom random,
            Workers workers) {
        this.parameters = parameters;
        this.batch = batch;
        this.random = random;
        this.workers = workers;
        int shardCount = Scalars.clamp(batch / MIN_SHARD_SIZE, 1, MAX_SHARDS);
        shards = Stream.generate(() -> new Gradients(parameters.architecture))
                .limit(shardCount)
                .toList();
        int largestShard = Scalars.ceilDiv(batch, shardCount);
        passes = workers.perWorker(() -> factory.apply(largestShard));
    }

    private static IntFunction<ShardPass> rayPasses(TrainingJob job) {
        RaySampler sampler = job.sampler();
        return GradientPass.factory(job.parameters(), job.voxels(), sampler::copy, sampler.isRoom());
    }

    @Override
    public void step(Adam.Rates networkRates, Adam.Rates tableRates) {
        computeGradients();
        int levels = parameters.levels.size();
        int partsPerLevel = Math.max(1, workers.threads() / levels);
        workers.forEach(levels * partsPerLevel + 1, (task, worker) -> {
            if (task < levels * partsPerLevel) {
                updateTable(task / partsPerLevel, task % partsPerLevel, partsPerLevel, tableRates);
            } else {
                updateNetwork(networkRates);
            }
        });
    }

    private void computeGradients() {
        List<SplittableRandom> streams =
                Stream.generate(random::split).limit(shards.size()).toList();
        workers.forEach(
                shards.size(),
                (shard, worker) -> passes.get(worker)
                        .compute(streams.get(shard), (batch + shard) / shards.size(), shards.get(shard)));
    }

    private void updateTable(int level, int part, int parts, Adam.Rates rates) {
        TrainedLevel trained = parameters.levels.get(level);
        HashLevel layout = trained.layout;
        int partSize = Scalars.roundUp(Scalars.ceilDiv(layout.entries(), parts), Simd.MAX_LANES);
        int from = Math.min(part * partSize, layout.entries());
        int to = Math.min(from + partSize, layout.entries());
        for (Gradients shard : shards) {
            trained.scatter(shard.levels.get(level), from, to);
        }
        KERNELS.step(trained.table, rates, from * Architecture.MAX_FEATURES, to * Architecture.MAX_FEATURES);
    }

    private void updateNetwork(Adam.Rates rates) {
        float[] sum = parameters.network.gradients();
        for (Gradients shard : shards) {
            KERNELS.add(shard.network, sum, sum.length);
        }
        KERNELS.step(parameters.network, rates, 0, sum.length);
        parameters.transposeWeights();
    }
}
