package org.niftrace.api;

import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.image.ImageSizes;

/** What picture to make of a scene. Immutable. */
public final class RenderSettings {
    private static final int MAX_SAMPLES = 1 << 24;
    private static final int MAX_BOUNCES = 1024;

    private final int width;
    private final int height;
    private final int samples;
    private final int bounces;
    private final long seed;

    private RenderSettings(Builder builder) {
        width = builder.width;
        height = builder.height;
        samples = builder.samples;
        bounces = builder.bounces;
        seed = builder.seed;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts as these settings. */
    public Builder toBuilder() {
        return builder().size(width, height).samples(samples).bounces(bounces).seed(seed);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public int samples() {
        return samples;
    }

    public int bounces() {
        return bounces;
    }

    public long seed() {
        return seed;
    }

    /** Collects the settings, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private int width = 1280;
        private int height = 720;
        private int samples = 64;
        private int bounces = 8;
        private long seed;

        private Builder() {}

        /** In pixels. Default 1280 by 720. */
        public Builder size(int width, int height) {
            ImageSizes.check(width, height);
            this.width = width;
            this.height = height;
            return this;
        }

        /** Paths for each pixel. Default 64; powers of two have the least noise for their time. */
        public Builder samples(int samples) {
            this.samples = Checks.inRange("the samples per pixel", samples, 1, MAX_SAMPLES);
            return this;
        }

        /** The most scattering events on a path: 1 is direct light only, and 0 shows only the lights. Default 8. */
        public Builder bounces(int bounces) {
            this.bounces = Checks.inRange("bounces", bounces, 0, MAX_BOUNCES);
            return this;
        }

        /** Chooses the noise. Default 0. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        public RenderSettings build() {
            return new RenderSettings(this);
        }
    }
}
