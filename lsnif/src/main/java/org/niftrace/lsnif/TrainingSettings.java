package org.niftrace.lsnif;

import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.network.Architecture;

/**
 * Immutable settings for training a model: a preset, with any of its parameters changed. The same settings and object
 * give the same model at any number of threads.
 */
public final class TrainingSettings {
    public static final TrainingSettings DEFAULT = of(Preset.DEFAULT);

    private final Preset preset;
    private final int voxels;
    private final int points;
    private final int levels;
    private final int features;
    private final int hashBits;
    private final int width;
    private final int hiddenLayers;
    private final int steps;
    private final int batch;
    private final float learningRate;
    private final long seed;
    private final boolean glass;
    private final TrainingSettings forGlass;
    private final TrainingSettings forSplats;

    private TrainingSettings(Builder builder, boolean glass, boolean splats) {
        preset = builder.preset;
        voxels = builder.voxels;
        points = glass ? builder.glassPoints : builder.points;
        levels = builder.levels;
        features = builder.features;
        hashBits = builder.hashBits;
        width = glass ? builder.glassWidth : builder.width;
        hiddenLayers = builder.hiddenLayers;
        steps = glass ? builder.glassSteps : splats ? builder.splatSteps : builder.steps;
        batch = builder.batch;
        learningRate = builder.learningRate;
        seed = builder.seed;
        this.glass = glass;
        forGlass = glass || splats ? this : new TrainingSettings(builder, true, false);
        forSplats = glass || splats ? this : new TrainingSettings(builder, false, true);
    }

    public static TrainingSettings of(Preset preset) {
        return builder(preset).build();
    }

    public static Builder builder(Preset preset) {
        return new Builder(preset);
    }

    public Preset preset() {
        return preset;
    }

    public int voxels() {
        return voxels;
    }

    public int points() {
        return points;
    }

    public int levels() {
        return levels;
    }

    public int features() {
        return features;
    }

    public int hashBits() {
        return hashBits;
    }

    public int width() {
        return width;
    }

    public int hiddenLayers() {
        return hiddenLayers;
    }

    public int steps() {
        return steps;
    }

    public int batch() {
        return batch;
    }

    public float learningRate() {
        return learningRate;
    }

    public long seed() {
        return seed;
    }

    public boolean glass() {
        return glass;
    }

    /** The settings that an object is trained with: these, or those for solid glass or for splats. */
    public TrainingSettings suitedTo(SceneObject object) {
        return object.hasSplats() ? forSplats : ShadedMesh.of(object).hasSolidGlass() ? forGlass : this;
    }

    /** Starts from a preset's values, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private final Preset preset;
        private int voxels = 32;
        private int points = 3;
        private int levels = 2;
        private int features = 4;
        private int hashBits = 17;
        private int width = 32;
        private int hiddenLayers = 2;
        private int steps = 1500;
        private int batch = 4096;
        private float learningRate = 0.02f;
        private long seed;
        private boolean glass;
        // Refraction magnifies normal errors, so glass defaults to a wider network and longer training.
        private int glassPoints = 2;
        private int glassWidth = 64;
        private int glassSteps = 3000;

        // A ray through splats costs several through a mesh, and no normal has to be learned.
        private int splatSteps = 600;

        private Builder(Preset preset) {
            this.preset = preset;
            if (preset == Preset.HIGH) {
                points = 2;
                levels = 3;
                hashBits = 18;
                width = 64;
                steps = 4000;
                glassSteps = steps;
                splatSteps = steps;
                batch = 8192;
            } else if (preset != Preset.DEFAULT) {
                points = preset == Preset.PAPER ? 18 : 10;
                width = preset == Preset.PAPER ? 128 : 64;
                features = 3;
                steps = 3000;
                batch = 8192;
                learningRate = 0.01f;
                glassPoints = points;
                glassWidth = width;
                splatSteps = steps;
            }
        }

        /** Voxels along each side of the object's box, the paper's V: a power of two from 2 to 128. */
        public Builder voxels(int voxels) {
            this.voxels = Architecture.checkVoxels(voxels);
            return this;
        }

        /** The voxel faces that one inference sees, the paper's H, from 2 to 64. */
        public Builder points(int points) {
            this.points = Architecture.checkPoints(points);
            glassPoints = points;
            return this;
        }

        /**
         * Levels of the hash grid, from 1 to 4. The first is twice as fine as the voxels, and each next one doubles.
         */
        public Builder levels(int levels) {
            this.levels = Architecture.checkLevels(levels);
            return this;
        }

        /** Values in an entry of the hash grid, from 1 to 4. */
        public Builder features(int features) {
            this.features = Architecture.checkFeatures(features);
            return this;
        }

        /**
         * The first level has 2 to this power entries of four bytes, the paper's M. From 8 to 22. Except in the paper's
         * presets, each further level has twice as many.
         */
        public Builder hashBits(int hashBits) {
            this.hashBits = Architecture.checkHashBits(hashBits);
            return this;
        }

        /** Neurons of a hidden layer: a multiple of 16, up to 256. */
        public Builder width(int width) {
            this.width = Architecture.checkWidth(width);
            glassWidth = width;
            return this;
        }

        /** From 1 to 8. */
        public Builder hiddenLayers(int hiddenLayers) {
            this.hiddenLayers = Architecture.checkHiddenLayers(hiddenLayers);
            return this;
        }

        /** Optimizer steps. Training time is proportional to steps times batch. */
        public Builder steps(int steps) {
            this.steps = Checks.inRange("steps", steps, 1, Integer.MAX_VALUE);
            splatSteps = steps;
            glassSteps = steps;
            return this;
        }

        /** Rays of one step, from 64 to 2²⁰. */
        public Builder batch(int batch) {
            this.batch = Checks.inRange("batch", batch, 64, 1 << 20);
            return this;
        }

        /** Adam's initial learning rate, which decays to zero on a cosine schedule. */
        public Builder learningRate(float learningRate) {
            this.learningRate = Checks.inRange("the learning rate", learningRate, 1e-6f, 1);
            return this;
        }

        /** Seeds the initial weights and the training rays. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /**
         * Whether the model can be used as solid glass whatever the object's own materials are. It is then trained on
         * rays from inside too, as the model of an object with solid glass always is. The default preset then has 2
         * points, a width of 64 and 3,000 steps.
         */
        public Builder glass(boolean glass) {
            this.glass = glass;
            return this;
        }

        public TrainingSettings build() {
            return new TrainingSettings(this, glass, false);
        }
    }
}
