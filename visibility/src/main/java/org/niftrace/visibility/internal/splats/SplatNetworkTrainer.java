package org.niftrace.visibility.internal.splats;

import it.unimi.dsi.fastutil.floats.FloatArrays;
import java.util.List;
import java.util.SplittableRandom;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.scene.Splats;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * Trains an object's network. Where the paper asks whether a Gaussian contributes at all, this loss weighs its
 * contribution against the cost of drawing it, so the logit estimates the contribution's logarithm. The threshold is
 * then set so that a fixed fraction of all contributions is lost. The result does not depend on the threads.
 */
public final class SplatNetworkTrainer {
    private static final int SHARDS = 4;
    private static final int SHARD_ROWS = 1024;

    /** A shard (one task's part of a batch) takes this many Gaussians from a view before it picks another. */
    private static final int RUN = 8;

    private static final float LEARNING_RATE = 0.01f;

    /** The benefit-to-cost ratio of a Gaussian of mean contribution, and the cap on contributions, in means. */
    private static final float BENEFIT = 20;

    private static final float MAX_CONTRIBUTION = 2;
    private static final double LOST_FRACTION = 0.006;
    private static final int CALIBRATION_SHARDS = 256;

    /** The number of training views and of optimizer steps. */
    public record Budget(int views, int steps) {
        /** Objects with few splats need less training. */
        public static Budget suitedTo(Splats splats) {
            return new Budget(
                    Scalars.clamp(splats.count() / 32, 48, 160), Scalars.clamp(splats.count() / 8, 200, 2000));
        }
    }

    /** The logits of some sampled Gaussians, and their true contributions. */
    private record Shard(Tensor logits, float[] contributions) {
        float logit(int row) {
            return logits.values[row * logits.columns];
        }
    }

    private final Gaussians gaussians;
    private final EmbeddingInputs attributes;
    private final ViewLabeller.Labels[] views;
    private final Adam adam = Adam.of(SplatLayers.FILTERS.randomParameters(0));

    private SplatNetworkTrainer(Gaussians gaussians, int viewCount) {
        this.gaussians = gaussians;
        attributes = new EmbeddingInputs(gaussians);
        views = new ViewLabeller.Labels[viewCount];
    }

    public static SplatNetwork train(
            Gaussians gaussians, String name, Budget budget, Workers workers, ProgressListener listener) {
        SplatNetworkTrainer trainer = new SplatNetworkTrainer(gaussians, budget.views);
        if (gaussians.count() > 0) {
            trainer.label(workers, new Progress(listener, "Viewing " + name, budget.views));
            Progress progress = new Progress(listener, "Learning the visibility of " + name, budget.steps);
            for (int step = 0; step < budget.steps; step++) {
                trainer.step(step, budget.steps, workers);
                progress.advance(1);
            }
            trainer.calibrate();
        }
        return new SplatNetwork(gaussians.splats.count(), trainer.adam.parameters());
    }

    private void label(Workers workers, Progress progress) {
        List<ViewLabeller> labellers = workers.perWorker(() -> new ViewLabeller(gaussians));
        int atOnce = 8 * workers.threads();
        for (int first = 0; first < views.length; first += atOnce) {
            int start = first;
            int count = Math.min(atOnce, views.length - first);
            workers.forEach(
                    count,
                    (view, worker) ->
                            views[start + view] = labellers.get(worker).label(start + view, views.length));
            progress.advance(count);
        }
    }

    private void step(int step, int steps, Workers workers) {
        float[][] gradients = new float[SHARDS][];
        workers.forEach(SHARDS, (number, worker) -> {
            Tape tape = Tape.learning(adam.parameters());
            Shard shard = draw(tape, step * SHARDS + number);
            for (int row = 0; row < SHARD_ROWS; row++) {
                float probability = Scalars.sigmoid(shard.logit(row));
                float benefit = BENEFIT * Math.min(shard.contributions[row], MAX_CONTRIBUTION);
                shard.logits.gradients()[row * shard.logits.columns] =
                        (probability - benefit * (1 - probability)) / SHARD_ROWS;
            }
            gradients[number] = tape.backward();
        });
        SplatLayers.FILTERS.step(adam, gradients, step, steps, LEARNING_RATE);
    }

    /** Moves the output's bias, so that the threshold lies at 0. */
    private void calibrate() {
        float[] logits = new float[CALIBRATION_SHARDS * SHARD_ROWS];
        float[] contributions = new float[logits.length];
        for (int number = 0; number < CALIBRATION_SHARDS; number++) {
            Shard shard = draw(Tape.predicting(adam.parameters()), ~number);
            for (int row = 0; row < SHARD_ROWS; row++) {
                logits[number * SHARD_ROWS + row] = shard.logit(row);
                contributions[number * SHARD_ROWS + row] = shard.contributions[row];
            }
        }
        FloatArrays.radixSort(logits, contributions);
        int dropped = 0;
        for (double lost = contributions[0];
                lost < LOST_FRACTION * contributions.length && dropped < contributions.length - 1;
                lost += contributions[dropped]) {
            dropped++;
        }
        adam.parameters()[SplatLayers.VISIBILITY.get(2).biasOffset()] -= logits[dropped];
    }

    private Shard draw(Tape tape, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Tensor descriptions = Tensor.input(SHARD_ROWS, EmbeddingInputs.SIZE);
        Tensor inputs = Tensor.output(SHARD_ROWS, SplatLayers.INPUTS);
        float[] contributions = new float[SHARD_ROWS];
        for (int first = 0; first < SHARD_ROWS; first += RUN) {
            ViewLabeller.Labels view = views[random.nextInt(views.length)];

            for (int row = first; row < first + RUN; row++) {
                int label = random.nextInt(view.contributions().length);
                int gaussian = view.gaussians()[label];
                contributions[row] = view.contributions()[label];
                int source = gaussian * EmbeddingInputs.SIZE;
                int target = row * SplatLayers.INPUTS;
                attributes.copy(gaussian, 1, descriptions, row);
                System.arraycopy(attributes.values, source, inputs.values, target, SplatLayers.FIRST_FEATURE);
                ViewInputs.write(view.localView(), gaussians, gaussian, inputs.values, target + SplatLayers.OWN_INPUTS);
            }
        }
        return new Shard(SplatLayers.evaluate(tape, SplatLayers.embed(tape, descriptions), inputs), contributions);
    }
}
