package org.niftrace.api;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.internal.image.ImageSizes;
import org.niftrace.core.scene.Track;
import org.niftrace.wavefront.internal.film.FilmChannel;

/** What picture to make of a scene. Immutable. */
public final class RenderSettings {
    private static final int MAX_SAMPLES = 1 << 24;
    private static final int MAX_BOUNCES = 1024;

    /** Saving holds the colours three times as floats, which is more than the film's doubles. */
    private static final int PIXEL_BYTES = 3 * Image.CHANNELS * Float.BYTES;

    /** With features it is the film: a double for each channel, a sample count, and the channel being resolved. */
    private static final int FEATURE_PIXEL_BYTES =
            FilmChannel.values().length * Double.BYTES + Integer.BYTES + Float.BYTES;

    /** The last sample of settings that have no range. */
    private static final int ALL = -1;

    private final int width;
    private final int height;
    private final int samples;
    private final int bounces;
    private final long seed;
    private final int frame;
    private final int firstSample;
    private final int lastSample;
    private final Set<Aov> aovs;
    private final boolean denoise;
    private final float clamp;
    private final @Nullable Duration timeLimit;
    private final @Nullable Path checkpoint;

    private RenderSettings(Builder builder) {
        width = builder.width;
        height = builder.height;
        samples = builder.samples;
        bounces = builder.bounces;
        seed = builder.seed;
        frame = builder.frame;
        firstSample = builder.firstSample;
        lastSample = builder.lastSample;
        aovs = builder.aovs;
        denoise = builder.denoise;
        clamp = builder.clamp;
        timeLimit = builder.timeLimit;
        checkpoint = builder.checkpoint;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The least heap that the picture takes while it is rendered and saved, in bytes, without the scene's. */
    public long heapBytes() {
        return (long) width * height * (Finish.of(this).needsFeatures() ? FEATURE_PIXEL_BYTES : PIXEL_BYTES);
    }

    /**
     * Checks that the heap has room for the picture, so that a lack of it shows before a long training.
     *
     * @throws OutOfMemoryError if it has not
     */
    public void requireHeap() {
        Heap.require(heapBytes(), "a picture of " + width + "x" + height);
    }

    /** A builder that starts as these settings. */
    public Builder toBuilder() {
        Builder builder = builder()
                .size(width, height)
                .samples(samples)
                .bounces(bounces)
                .seed(seed)
                .frame(frame);
        builder.aovs(aovs).denoise(denoise).clamp(clamp).timeLimit(timeLimit).checkpoint(checkpoint);
        return isPart() ? builder.sampleRange(firstSample, lastSample) : builder;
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

    public int frame() {
        return frame;
    }

    /** Whether it has a range of samples. */
    public boolean isPart() {
        return lastSample != ALL;
    }

    public int firstSample() {
        return firstSample;
    }

    public int lastSample() {
        return isPart() ? lastSample : samples - 1;
    }

    public Set<Aov> aovs() {
        return aovs;
    }

    public boolean denoise() {
        return denoise;
    }

    public float clamp() {
        return clamp;
    }

    public Optional<Duration> timeLimit() {
        return Optional.ofNullable(timeLimit);
    }

    public Optional<Path> checkpoint() {
        return Optional.ofNullable(checkpoint);
    }

    /** Collects the settings, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private int width = 1280;
        private int height = 720;
        private int samples = 64;
        private int bounces = 8;
        private long seed;
        private int frame;
        private int firstSample;
        private int lastSample = ALL;
        private Set<Aov> aovs = Set.of();
        private boolean denoise;
        private float clamp = Float.POSITIVE_INFINITY;
        private @Nullable Duration timeLimit;
        private @Nullable Path checkpoint;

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

        /** The frame of an animated scene. Default 0. All frames have the same noise, unless the seed changes. */
        public Builder frame(int frame) {
            this.frame = Checks.inRange("the frame", frame, 0, Track.LAST_FRAME);
            return this;
        }

        /**
         * Takes only these of the {@link #samples}, counted from 0, as a part for {@link Rendering#merge}. A part is
         * not denoised; the merge does that.
         */
        public Builder sampleRange(int first, int last) {
            firstSample = Checks.inRange("the first sample", first, 0, MAX_SAMPLES - 1);
            lastSample = Checks.inRange("the last sample", last, first, MAX_SAMPLES - 1);
            return this;
        }

        /** The layers to keep beside the colour. Default none. */
        public Builder aovs(Set<Aov> aovs) {
            this.aovs = Set.copyOf(aovs);
            return this;
        }

        /** Whether the noise is filtered, which also softens fine detail in the light. Default false. */
        public Builder denoise(boolean denoise) {
            this.denoise = denoise;
            return this;
        }

        /**
         * Against fireflies: the most that light counts which has scattered twice or more. It darkens the picture a
         * little. Default infinite.
         */
        public Builder clamp(float radiance) {
            Checks.require(radiance > 0, "the clamp must be above 0");
            clamp = radiance;
            return this;
        }

        /** Stops early after this long, though not before every pixel has a sample. Null, the default, is no limit. */
        public Builder timeLimit(@Nullable Duration limit) {
            Checks.require(limit == null || limit.compareTo(Duration.ZERO) > 0, "the time limit must be above 0");
            timeLimit = limit;
            return this;
        }

        /**
         * Keeps the progress in a file, and goes on from it if it exists. The picture is that of an unbroken render.
         * The file stays when it is done. Null, the default, keeps none.
         */
        public Builder checkpoint(@Nullable Path file) {
            checkpoint = file;
            return this;
        }

        public RenderSettings build() {
            Checks.require(
                    lastSample < samples,
                    "the samples of " + samples + " per pixel count from 0 to " + (samples - 1)
                            + ", so a range cannot end at " + lastSample);
            return new RenderSettings(this);
        }
    }
}
