package org.niftrace.lsnif.internal.training;

import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.Voxelizer;

/** Trains one model: voxelizes the object, lets an {@link Optimizer} take the steps, and measures the result. */
public final class Trainer {
    /** The largest half-precision number. A GPU could not run a model that has a greater weight. */
    public static final float MAX_WEIGHT = 65504;

    private static final float EPSILON = 1e-8f;

    /** Few steps touch each hash grid entry, so a run-wise model multiplies the grid's learning rate by this. */
    private static final float RUN_TABLE_SPEEDUP = 3;

    private final SceneObject object;
    private final Workers workers;
    private final TriangleBvh bvh;

    public Trainer(SceneObject object, Workers workers) {
        this.object = object;
        this.workers = workers;
        bvh = TriangleBvh.build(object.mesh(), workers);
    }

    /** Trains on the CPU. */
    public static NeuralModel train(
            SceneObject object, TrainingSettings settings, Workers workers, ProgressListener listener) {
        return train(object, settings, CpuOptimizer::new, workers, listener);
    }

    public static NeuralModel train(
            SceneObject object,
            TrainingSettings given,
            Optimizer.Factory optimizers,
            Workers workers,
            ProgressListener listener) {
        TrainingSettings settings = given.suitedTo(object);
        Progress progress = new Progress(listener, "Training " + object.name(), settings.steps());
        Trainer trainer = new Trainer(object, workers);
        NeuralGeometry geometry = trainer.learn(settings, optimizers, progress);
        GridSpace space = geometry.voxels().space();
        boolean sided = geometry.architecture().sided();
        Supplier<RaySource> sources = () -> new RaySampler(object, trainer.bvh, space, false, sided);
        return ModelAssessor.assess(geometry, object, sources, workers);
    }

    /** Trains on the CPU for an object without triangles, whose voxels and rays the caller supplies. */
    public static NeuralModel train(
            SceneObject object,
            VoxelGrid voxels,
            Supplier<RaySource> sources,
            TrainingSettings settings,
            Workers workers,
            ProgressListener listener) {
        SplittableRandom random = new SplittableRandom(settings.seed());
        Parameters parameters = new Parameters(architectureFor(settings, object), random);
        IntFunction<ShardPass> passes = GradientPass.factory(parameters, voxels, sources, false);
        Optimizer optimizer = new CpuOptimizer(parameters, passes, settings.batch(), random, workers);
        Progress progress = new Progress(listener, "Training " + object.name(), settings.steps());
        optimize(optimizer, parameters, settings, object.name(), progress);
        return ModelAssessor.assess(parameters.freeze(voxels), object, sources, workers);
    }

    /** A job with new random parameters. */
    public TrainingJob newJob(TrainingSettings settings) {
        SplittableRandom random = new SplittableRandom(settings.seed());
        Architecture architecture = architectureFor(settings, object);
        VoxelGrid voxels = Voxelizer.voxelize(object.mesh(), settings.voxels(), workers);
        RaySampler sampler = new RaySampler(object, bvh, voxels.space(), architecture.runWise(), architecture.sided());
        return new TrainingJob(object, voxels, sampler, new Parameters(architecture, random), settings.batch(), random);
    }

    /** Trains without measuring the model's errors. */
    public NeuralGeometry learn(TrainingSettings settings, Optimizer.Factory optimizers, Progress progress) {
        TrainingJob job = newJob(settings);
        optimize(optimizers.start(job, workers), job.parameters(), settings, object.name(), progress);
        return job.parameters().freeze(job.voxels());
    }

    /** Takes all steps, and closes the optimizer. */
    static void optimize(
            Optimizer optimizer, Parameters parameters, TrainingSettings settings, String name, Progress progress) {
        float tableSpeedup = parameters.architecture.runWise() ? RUN_TABLE_SPEEDUP : 1;
        try (optimizer) {
            for (int step = 0; step < settings.steps(); step++) {
                double decay = (1 + StrictMath.cos(Math.PI * step / settings.steps())) / 2;
                float rate = (float) (settings.learningRate() * decay);
                optimizer.step(
                        Adam.Rates.at(step + 1, rate, EPSILON), Adam.Rates.at(step + 1, tableSpeedup * rate, EPSILON));
                progress.advance(1);
            }
            optimizer.finish();
        }
        for (float weight : parameters.weights()) {
            if (!(Math.abs(weight) <= MAX_WEIGHT)) {
                throw new BadInputException("the training of " + name + " diverged; lower the learning rate");
            }
        }
    }

    public static Architecture architectureFor(TrainingSettings given, SceneObject object) {
        TrainingSettings settings = given.suitedTo(object);
        return new Architecture(
                settings.preset() == Preset.DEFAULT || settings.preset() == Preset.HIGH,
                settings.voxels(),
                settings.points(),
                settings.levels(),
                settings.features(),
                settings.hashBits(),
                settings.width(),
                settings.hiddenLayers(),
                object.mesh().materialCount(),
                settings.glass());
    }
}
