package org.niftrace.api;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;
import org.niftrace.visibility.internal.network.NetworkShape;
import org.niftrace.visibility.internal.training.TrainingConfig;

/** How a {@link PvsNetwork} is trained. Immutable. */
public final class PvsTrainingOptions {
    final TrainingConfig trainingConfig;
    final @Nullable Path checkpoint;
    final RendererOptions shared;

    private PvsTrainingOptions(Builder builder) {
        NetworkShape shape = new NetworkShape(builder.froxels, builder.interleave, builder.guided);
        trainingConfig = new TrainingConfig(
                shape,
                builder.scenes,
                builder.viewpoints,
                builder.steps,
                builder.alpha,
                builder.repulsion,
                builder.seed);
        checkpoint = builder.checkpoint;
        shared = builder.shared.build();
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Collects the options, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private static final int MAX_COUNT = 1_000_000;

        private final RendererOptions.Builder shared = RendererOptions.builder();
        private int froxels = 128;
        private int interleave = 8;
        private boolean guided = true;
        private int scenes = 480;
        private int viewpoints = 400;
        private int steps = 3200;
        private float alpha = 0.012f;
        private float repulsion = 0.01f;
        private long seed;
        private @Nullable Path checkpoint;

        private Builder() {}

        /** The froxels (frustum voxels) along each side of the grid: a power of two up to 256. Default 128. */
        public Builder froxels(int froxels) {
            this.froxels = froxels;
            return this;
        }

        /**
         * The side of the blocks of froxels that are folded into the channels of one network input: a power of two up
         * to 16, and at most an eighth of the grid's side. Default 8.
         */
        public Builder interleave(int froxels) {
            interleave = froxels;
            return this;
        }

        /**
         * Whether the network also reads nine depth buffers, as it does by default. NeuralPVS as published reads only
         * occupancy.
         */
        public Builder guided(boolean guided) {
            this.guided = guided;
            return this;
        }

        /** The number of random training scenes. Default 480. */
        public Builder scenes(int scenes) {
            this.scenes = Checks.inRange("scenes", scenes, 1, MAX_COUNT);
            return this;
        }

        /** How many viewpoints sample each scene's ground truth. Default 400. */
        public Builder viewpoints(int viewpoints) {
            this.viewpoints = Checks.inRange("viewpoints", viewpoints, 1, MAX_COUNT);
            return this;
        }

        /** The optimizer steps, each on a batch of four scenes. Default 3,200. */
        public Builder steps(int steps) {
            this.steps = Checks.inRange("steps", steps, 1, MAX_COUNT);
            return this;
        }

        /**
         * The weight of false positives in the Dice loss; false negatives get {@code 1 - alpha}. A lower value is more
         * conservative and culls less. Default 0.012.
         */
        public Builder alpha(double alpha) {
            Checks.require(alpha > 0 && alpha < 1, "alpha must be above 0 and below 1, not " + alpha);
            this.alpha = (float) alpha;
            return this;
        }

        /** The weight of the repulsive loss; the Dice loss gets {@code 1 - weight}. Default 0.01. */
        public Builder repulsion(double weight) {
            Checks.require(weight >= 0 && weight <= 1, "the repulsion must be from 0 to 1, not " + weight);
            repulsion = (float) weight;
            return this;
        }

        /** Seeds the scenes and the initial weights. Default 0. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /**
         * A folder that keeps the scenes and the optimizer's state, so that an interrupted training resumes. Default:
         * none.
         */
        public Builder checkpoint(@Nullable Path folder) {
            checkpoint = folder;
            return this;
        }

        /** By default one for each core. The result does not depend on it. */
        public Builder threads(int threads) {
            shared.threads(threads);
            return this;
        }

        /** What runs the convolutions. Default {@link Backend#AUTO}. */
        public Builder backend(Backend backend) {
            shared.backend(backend);
            return this;
        }

        public PvsTrainingOptions build() {
            return new PvsTrainingOptions(this);
        }
    }
}
