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
        private static final int MOST = 1_000_000;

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

        /** Along each side of the grid: a power of two up to 256. Default 128. */
        public Builder froxels(int froxels) {
            this.froxels = froxels;
            return this;
        }

        /** The froxels along a block's side: a power of two up to 16, and an eighth of the grid's. Default 8. */
        public Builder interleave(int froxels) {
            interleave = froxels;
            return this;
        }

        /** Whether the network also reads nine depth buffers, as it does by default. The paper's does not. */
        public Builder guided(boolean guided) {
            this.guided = guided;
            return this;
        }

        /** Default 480. */
        public Builder scenes(int scenes) {
            this.scenes = Checks.inRange("scenes", scenes, 1, MOST);
            return this;
        }

        /** From which each scene's ground truth is sampled. Default 400. */
        public Builder viewpoints(int viewpoints) {
            this.viewpoints = Checks.inRange("viewpoints", viewpoints, 1, MOST);
            return this;
        }

        /** Each is on four scenes. Default 3,200. */
        public Builder steps(int steps) {
            this.steps = Checks.inRange("steps", steps, 1, MOST);
            return this;
        }

        /** What a false positive costs in the Dice loss, where a false negative costs the rest of 1. Default 0.012. */
        public Builder alpha(double alpha) {
            Checks.require(alpha > 0 && alpha < 1, "alpha must be above 0 and below 1, not " + alpha);
            this.alpha = (float) alpha;
            return this;
        }

        /** The weight of the repulsive loss, where the Dice loss has the rest of 1. Default 0.01. */
        public Builder repulsion(double weight) {
            Checks.require(weight >= 0 && weight <= 1, "the repulsion must be from 0 to 1, not " + weight);
            repulsion = (float) weight;
            return this;
        }

        /** Chooses the scenes and the first weights. Default 0. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /** A folder that keeps the scenes and the optimizer, so that the same training resumes. Default: none. */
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
