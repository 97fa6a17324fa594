package org.niftrace.lsnif.internal.training;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.Voxelizer;

/**
 * Trains one model. Each step has two parallel phases: shards of rays compute their gradients, and then parts of the
 * parameters sum theirs over the shards in order and take a step. So the model does not depend on the threads.
 */
public final class Trainer {
    private static final LayerKernels KERNELS = LayerKernels.best();
    private static final int SMALLEST_SHARD = 256;
    private static final int MAX_SHARDS = 64;
    private static final float EPSILON = 1e-8f;

    /** An entry of the grid is touched by few steps, so it takes longer ones. The paper's model does not. */
    private static final float RUN_TABLE_SPEEDUP = 3;

    /** What one thread needs to take a shard from its rays to its gradient. */
    private record Scratch(RaySampler sampler, RayBatch rays, HitBatch truth, GradientPass pass) {}

    private final TrainingSettings settings;
    private final Workers workers;
    private final SplittableRandom random;
    private final Parameters parameters;
    private final List<Gradients> shards;
    private final List<Scratch> scratches;

    private Trainer(SceneObject object, TriangleBvh bvh, VoxelGrid voxels, TrainingSettings settings, Workers workers) {
        this.settings = settings;
        this.workers = workers;
        random = new SplittableRandom(settings.seed());
        Architecture architecture = Architecture.of(settings, object.mesh().materialCount());
        parameters = new Parameters(architecture, random);
        int shardCount = Scalars.clamp(settings.batch() / SMALLEST_SHARD, 1, MAX_SHARDS);
        shards = Stream.generate(() -> new Gradients(architecture))
                .limit(shardCount)
                .toList();
        int largestShard = Scalars.ceilDiv(settings.batch(), shardCount);
        scratches = workers.perWorker(() -> {
            RaySampler sampler = new RaySampler(object, bvh, voxels.space(), architecture.runWise());
            return new Scratch(
                    sampler,
                    new RayBatch(largestShard),
                    new HitBatch(largestShard),
                    new GradientPass(parameters, voxels, sampler.isRoom()));
        });
    }

    public static NeuralModel train(
            SceneObject object, TrainingSettings settings, Workers workers, ProgressListener listener) {
        Progress progress = new Progress(listener, "Training " + object.name(), settings.steps());
        TriangleBvh bvh = TriangleBvh.build(object.mesh(), workers);
        VoxelGrid voxels = Voxelizer.voxelize(object.mesh(), settings.voxels(), workers);
        Trainer trainer = new Trainer(object, bvh, voxels, settings, workers);
        for (int step = 0; step < settings.steps(); step++) {
            trainer.computeGradients();
            trainer.update(step);
            progress.advance(1);
        }
        for (float weight : trainer.parameters.network.parameters()) {
            if (!Float.isFinite(weight)) {
                throw new BadInputException("the training of " + object.name() + " diverged; lower the learning rate");
            }
        }
        return ModelAssessor.assess(trainer.parameters.freeze(voxels), object, bvh, workers);
    }

    private void computeGradients() {
        List<SplittableRandom> streams =
                Stream.generate(random::split).limit(shards.size()).toList();
        workers.forEach(shards.size(), (shard, worker) -> {
            Scratch scratch = scratches.get(worker);
            int rays = (settings.batch() + shard) / shards.size();
            scratch.sampler().sample(streams.get(shard), rays, scratch.rays(), scratch.truth());
            scratch.pass().compute(scratch.rays(), scratch.truth(), shards.get(shard));
        });
    }

    private void update(int step) {
        double decay = (1 + StrictMath.cos(Math.PI * step / settings.steps())) / 2;
        float rate = (float) (settings.learningRate() * decay);
        Adam.Rates rates = Adam.Rates.at(step + 1, rate, EPSILON);
        Adam.Rates tableRates =
                Adam.Rates.at(step + 1, parameters.architecture.runWise() ? RUN_TABLE_SPEEDUP * rate : rate, EPSILON);
        int levels = parameters.levels.size();
        int partsPerLevel = Math.max(1, workers.threads() / levels);
        workers.forEach(levels * partsPerLevel + 1, (task, worker) -> {
            if (task < levels * partsPerLevel) {
                updateTable(task / partsPerLevel, task % partsPerLevel, partsPerLevel, tableRates);
            } else {
                updateNetwork(rates);
            }
        });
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
