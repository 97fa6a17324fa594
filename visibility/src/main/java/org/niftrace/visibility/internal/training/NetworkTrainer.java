package org.niftrace.visibility.internal.training;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;
import org.niftrace.visibility.internal.network.Blocks;
import org.niftrace.visibility.internal.network.FroxelNetwork;
import org.niftrace.visibility.internal.network.Layers;

/** Trains a network. The result depends on the configuration alone: not on the threads, nor on where it was resumed. */
public final class NetworkTrainer {
    private static final int BATCH = 4;
    private static final float LEARNING_RATE = 0.005f;
    private static final int STEPS_PER_SAVE = 50;

    /** The loss is taken over at most this many of an example's froxels. */
    private static final int LOSS_FROXELS = 16_384;

    /** Each example's gradient is clipped to this norm, or one that sees very little would outweigh many others. */
    private static final double MAX_GRADIENT_NORM = 0.05;

    private final TrainingConfig config;
    private final @Nullable TrainingFolder folder;
    private final Workers workers;
    private final ProgressListener listener;
    private final Layers layers;
    private final Adam adam;
    private final byte[][] examples;
    private int stepsTaken;

    /** Resumes from the checkpoint folder, if any, and makes the missing examples. The resources own its lock. */
    public NetworkTrainer(
            TrainingConfig config,
            @Nullable Path checkpoint,
            Resources resources,
            Workers workers,
            ProgressListener listener) {
        this.config = config;
        this.workers = workers;
        this.listener = listener;
        folder = checkpoint == null
                ? null
                : resources.own(new TrainingFolder(checkpoint, config), TrainingFolder::close);
        layers = new Layers(config.shape());
        adam = Adam.of(layers.filters.randomParameters(Hashes.keyOf(config.seed())));
        stepsTaken = folder == null ? 0 : folder.restore(adam);
        examples = new byte[config.scenes()][];
        makeExamples();
    }

    /** Takes the steps that are left. After a failure of the convolver, it may be called again with another. */
    public FroxelNetwork train(Convolver convolver) {
        Progress progress = new Progress(listener, "Training", config.steps());
        progress.advance(stepsTaken);
        while (stepsTaken < config.steps()) {
            float[][] gradients = new float[BATCH][];
            workers.forEach(
                    BATCH, (member, worker) -> gradients[member] = gradientsOf(stepsTaken * BATCH + member, convolver));
            layers.filters.step(adam, gradients, stepsTaken++, config.steps(), LEARNING_RATE);
            if (folder != null && (stepsTaken % STEPS_PER_SAVE == 0 || stepsTaken == config.steps())) {
                folder.save(adam, stepsTaken);
            }
            progress.advance(1);
        }
        return new FroxelNetwork(layers, adam.parameters());
    }

    private void makeExamples() {
        Progress progress = new Progress(listener, "Sampling scenes", examples.length);
        AtomicInteger unreported = new AtomicInteger();
        workers.forEach(examples.length, (number, worker) -> {
            long seed = new SplittableRandom(config.seed()).nextLong() + number;
            Supplier<byte[]> maker = () -> Example.random(seed, config.shape().froxels(), config.viewpoints())
                    .pack();
            examples[number] = folder == null ? maker.get() : folder.example(number, maker);
            unreported.incrementAndGet();
            if (worker == 0) {
                progress.advance(unreported.getAndSet(0));
            }
        });
        progress.finish();
    }

    private float[] gradientsOf(int sampleIndex, Convolver convolver) {
        SplittableRandom random = new SplittableRandom(Hashes.combine(Hashes.keyOf(config.seed()), ~sampleIndex));
        Example example = Example.unpack(
                        examples[sampleIndex % examples.length], config.shape().froxels())
                .mirrored(random.nextInt(Example.SYMMETRIES));
        Blocks blocks = new Blocks(example.observation(), config.shape());
        int[] places = sampleOf(blocks.froxels, random);
        Tape tape = Tape.learning(adam.parameters());
        Tensor logits = layers.logits(tape, layers.encode(tape, blocks, convolver), places);
        new VisibilityLoss(config.alpha(), config.repulsion())
                .apply(logits, row -> example.visible().has(places[row]));
        return clipped(tape.backward());
    }

    /** A stratified sample of at most {@link #LOSS_FROXELS} froxels. */
    private static int[] sampleOf(int[] froxels, SplittableRandom random) {
        int count = froxels.length;
        return count <= LOSS_FROXELS
                ? froxels
                : LongStream.range(0, LOSS_FROXELS)
                        .mapToInt(stratum -> froxels[(int) ((stratum * count + random.nextInt(count)) / LOSS_FROXELS)])
                        .toArray();
    }

    private static float[] clipped(float[] gradients) {
        double square = 0;
        for (float gradient : gradients) {
            square += gradient * gradient;
        }
        float scale = (float) Math.min(1, MAX_GRADIENT_NORM / Math.sqrt(square));
        for (int index = 0; index < gradients.length; index++) {
            gradients[index] *= scale;
        }
        return gradients;
    }
}
