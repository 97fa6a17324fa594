package org.niftrace.visibility.internal.splats;

import it.unimi.dsi.fastutil.floats.FloatArrays;
import java.util.List;
import java.util.SplittableRandom;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.scene.Splats;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * Trains an object's network. Where the paper asks whether a Gaussian contributes at all, this loss weighs what it
 * contributes against the cost of drawing it, so the logit estimates that contribution's logarithm. The threshold is
 * then set so that a fixed share of all contributions is lost. The result does not depend on the threads.
 */
public final class SplatNetworkTrainer {
    private static final int SHARDS = 4;
    private static final int SHARD_ROWS = 1024;

    /** A shard takes this many Gaussians from one view before it draws the next view. */
    private static final int RUN = 8;

    private static final float LEARNING_RATE = 0.01f;

    /** How much more a Gaussian of mean contribution is worth than it costs, and the most shares that count. */
    private static final float WORTH = 20;

    private static final float MOST_SHARES = 2;
    private static final double LOST_SHARE = 0.006;
    private static final int CALIBRATION_SHARDS = 256;

    /** How long a training is. */
    public record Budget(int views, int steps) {
        /** A few splats are learned sooner. */
        public static Budget suitedTo(Splats splats) {
            return new Budget(
                    Scalars.clamp(splats.count() / 32, 48, 160), Scalars.clamp(splats.count() / 8, 200, 2000));
        }
    }

    /** Some rows' logits, and what their Gaussians truly contribute. */
    private record Shard(Tensor logits, float[] shares) {
        float logit(int row) {
            return logits.values[row * logits.columns];
        }
    }

    private final Gaussians gaussians;
    private final Description description;
    private final ViewLabeller.Labels[] views;
    private final Adam adam = Adam.of(SplatLayers.FILTERS.randomParameters(0));

    private SplatNetworkTrainer(Gaussians gaussians, int viewCount) {
        this.gaussians = gaussians;
        description = new Description(gaussians);
        views = new ViewLabeller.Labels[viewCount];
    }

    public static SplatNetwork train(
            Gaussians gaussians, String name, Budget budget, Workers workers, ProgressListener listener) {
        SplatNetworkTrainer trainer = new SplatNetworkTrainer(gaussians, budget.views);
        if (gaussians.count() > 0) {
            trainer.label(workers, new Progress(listener, "Viewing " + name, budget.views));
            Progress progress = new Progress(listener, "Learning what shows of " + name, budget.steps);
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
                float chance = Scalars.sigmoid(shard.logit(row));
                float worth = WORTH * Math.min(shard.shares[row], MOST_SHARES);
                shard.logits.gradients()[row * shard.logits.columns] = (chance - worth * (1 - chance)) / SHARD_ROWS;
            }
            gradients[number] = tape.backward();
        });
        for (float[] own : gradients) {
            LayerKernels.best().add(own, adam.gradients(), own.length);
        }
        SplatLayers.FILTERS.step(adam, step, steps, LEARNING_RATE);
    }

    /** Moves the output's bias, so that the threshold lies at 0. */
    private void calibrate() {
        float[] logits = new float[CALIBRATION_SHARDS * SHARD_ROWS];
        float[] shares = new float[logits.length];
        for (int number = 0; number < CALIBRATION_SHARDS; number++) {
            Shard shard = draw(Tape.predicting(adam.parameters()), ~number);
            for (int row = 0; row < SHARD_ROWS; row++) {
                logits[number * SHARD_ROWS + row] = shard.logit(row);
                shares[number * SHARD_ROWS + row] = shard.shares[row];
            }
        }
        FloatArrays.radixSort(logits, shares);
        int dropped = 0;
        for (double lost = shares[0];
                lost < LOST_SHARE * shares.length && dropped < shares.length - 1;
                lost += shares[dropped]) {
            dropped++;
        }
        adam.parameters()[SplatLayers.VISIBILITY.get(2).biasOffset()] -= logits[dropped];
    }

    private Shard draw(Tape tape, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Tensor descriptions = Tensor.input(SHARD_ROWS, Description.SIZE);
        Tensor inputs = Tensor.output(SHARD_ROWS, SplatLayers.INPUTS);
        float[] shares = new float[SHARD_ROWS];
        for (int first = 0; first < SHARD_ROWS; first += RUN) {
            ViewLabeller.Labels view = views[random.nextInt(views.length)];

            for (int row = first; row < first + RUN; row++) {
                int label = random.nextInt(view.shares().length);
                int gaussian = view.gaussians()[label];
                shares[row] = view.shares()[label];
                System.arraycopy(
                        description.values,
                        gaussian * Description.SIZE,
                        descriptions.values,
                        row * Description.SIZE,
                        Description.SIZE);
                System.arraycopy(
                        description.values,
                        gaussian * Description.SIZE,
                        inputs.values,
                        row * SplatLayers.INPUTS,
                        SplatLayers.FIRST_FEATURE);
                Viewing.write(
                        view.localView(),
                        gaussians,
                        gaussian,
                        inputs.values,
                        row * SplatLayers.INPUTS + SplatLayers.OWN_INPUTS);
            }
        }
        return new Shard(SplatLayers.evaluate(tape, SplatLayers.embed(tape, descriptions), inputs), shares);
    }
}
