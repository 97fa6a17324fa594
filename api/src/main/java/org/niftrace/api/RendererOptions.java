package org.niftrace.api;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.WorkFolders;
import org.niftrace.core.scene.Representation;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.lsnif.TrainingSettings;

/** How a {@link Renderer} prepares its scene. Immutable. */
public final class RendererOptions {
    /** From about this many triangles on, a model is smaller than a BVH as well as faster. */
    public static final int DEFAULT_NEURAL_THRESHOLD = 35_000;

    final RendererConfig config;

    private RendererOptions(Builder builder) {
        config = new RendererConfig(
                builder.geometry == Geometry.EXACT,
                builder.neuralThreshold,
                builder.training,
                Optional.ofNullable(builder.cache),
                builder.threads,
                builder.backend.inEngine(),
                RendererConfig.Primary.valueOf(builder.primary.name()),
                RendererConfig.Culling.valueOf(builder.culling.name()),
                Optional.ofNullable(builder.visibleSets),
                builder.cellRadius,
                Optional.ofNullable(builder.pvsNetwork),
                RendererConfig.TrainingTime.valueOf(builder.trainingTime.name()));
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts as these options, to make changed ones. */
    public Builder toBuilder() {
        return builder()
                .geometry(geometry())
                .neuralThreshold(neuralThreshold())
                .training(training())
                .trainingTime(trainingTime())
                .cache(cache().orElse(null))
                .threads(threads())
                .backend(backend())
                .primary(primary())
                .culling(culling())
                .visibleSets(visibleSets().orElse(null))
                .cellRadius(cellRadius())
                .pvsNetwork(pvsNetwork().orElse(null));
    }

    public Geometry geometry() {
        return config.exactGeometry() ? Geometry.EXACT : Geometry.NEURAL;
    }

    public int neuralThreshold() {
        return config.neuralThreshold();
    }

    public TrainingSettings training() {
        return config.training();
    }

    public TrainingTime trainingTime() {
        return TrainingTime.valueOf(config.trainingTime().name());
    }

    public Optional<Path> cache() {
        return config.cache();
    }

    public int threads() {
        return config.threads();
    }

    public Backend backend() {
        return Backend.valueOf(config.backend().name());
    }

    public Primary primary() {
        return Primary.valueOf(config.primary().name());
    }

    public Culling culling() {
        return Culling.valueOf(config.culling().name());
    }

    public Optional<Path> visibleSets() {
        return config.visibleSets();
    }

    public double cellRadius() {
        return config.cellRadius();
    }

    public Optional<Path> pvsNetwork() {
        return config.pvsNetwork();
    }

    /** Collects the options, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private Geometry geometry = Geometry.NEURAL;
        private int neuralThreshold = DEFAULT_NEURAL_THRESHOLD;
        private TrainingSettings training = TrainingSettings.DEFAULT;
        private TrainingTime trainingTime = TrainingTime.NOW;
        private @Nullable Path cache = WorkFolders.cache();
        private int threads = Workers.availableThreads();
        private Backend backend = Backend.AUTO;
        private Primary primary = Primary.AUTO;
        private Culling culling = Culling.OCCLUSION;
        private @Nullable Path visibleSets;
        private double cellRadius = 0.3;
        private @Nullable Path pvsNetwork;

        private Builder() {}

        /** Default {@link Geometry#NEURAL}. */
        public Builder geometry(Geometry geometry) {
            this.geometry = geometry;
            return this;
        }

        /**
         * The triangle count from which a {@link Representation#AUTOMATIC} object may get models. Default
         * {@value RendererOptions#DEFAULT_NEURAL_THRESHOLD}.
         */
        public Builder neuralThreshold(int triangles) {
            neuralThreshold = Checks.inRange("the neural threshold", triangles, 0, Integer.MAX_VALUE);
            return this;
        }

        /** How to train the models that are missing. */
        public Builder training(TrainingSettings training) {
            this.training = training;
            return this;
        }

        /** Default {@link TrainingTime#NOW}. Only a {@link Renderer} heeds it. */
        public Builder trainingTime(TrainingTime time) {
            trainingTime = time;
            return this;
        }

        /**
         * The folder that keeps trained models, or null to keep none. By default it is {@code NIFTRACE_CACHE}, or else
         * {@code niftrace} in the user's cache folder.
         */
        public Builder cache(@Nullable Path folder) {
            cache = folder;
            return this;
        }

        /** By default one for each core. The picture does not depend on it. */
        public Builder threads(int threads) {
            this.threads = Checks.inRange("threads", threads, 1, Workers.MAX_THREADS);
            return this;
        }

        /** What renders, and trains the models that are missing. Default {@link Backend#AUTO}. */
        public Builder backend(Backend backend) {
            this.backend = backend;
            return this;
        }

        /** Default {@link Primary#AUTO}. */
        public Builder primary(Primary primary) {
            this.primary = primary;
            return this;
        }

        /** Default {@link Culling#OCCLUSION}. */
        public Builder culling(Culling culling) {
            this.culling = culling;
            return this;
        }

        /**
         * The file of {@link VisibleSets} for {@link Culling#BAKED}. Null, the default, is the one that the scene was
         * trimmed to.
         */
        public Builder visibleSets(@Nullable Path file) {
            visibleSets = file;
            return this;
        }

        /**
         * The view cell's radius in world units: how far the camera may move before {@link Culling#NEURAL} predicts
         * again. Default 0.3.
         */
        public Builder cellRadius(double radius) {
            Checks.require(radius >= 1e-9 && radius <= 1e9, "the cell radius must be from 1e-9 to 1e9, not " + radius);
            cellRadius = radius;
            return this;
        }

        /** The file of a {@link PvsNetwork} for {@link Culling#NEURAL}. Null, the default, is the built-in one. */
        public Builder pvsNetwork(@Nullable Path file) {
            pvsNetwork = file;
            return this;
        }

        public RendererOptions build() {
            return new RendererOptions(this);
        }
    }
}
