package org.niftrace.api;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.engine.internal.options.Option;
import org.niftrace.engine.internal.render.RenderSession;

/** The settings of one frame: its size, samples, layers and so on. Immutable. */
public final class RenderSettings {

    /** Saving holds the colours three times as floats, which is more than the film's doubles. */
    private static final int PIXEL_BYTES = 3 * Image.CHANNELS * Float.BYTES;

    /** With a background, it also holds the film's eight channels, and the colours with and without alpha. */
    private static final int COMPOSITED_PIXEL_BYTES = 104;

    /** The value of {@code lastSample} when there is no sample range. */
    private static final int ALL = -1;

    /**
     * An option that has a text form, as a command line or a configuration file needs.
     *
     * @param name for {@link Builder#set}; also its flag on niftrace's command line
     * @param label how its value is written, such as {@code WxH}; empty for a switch, which is {@code on} or {@code off}
     * @param help a line for users; empty if it is not meant for them
     */
    public record TextOption(String name, String label, String help) {}

    final FrameOptions options;
    private final int firstSample;
    private final int lastSample;
    private final @Nullable Path checkpoint;

    private RenderSettings(Builder builder) {
        options = builder.options;
        firstSample = builder.firstSample;
        lastSample = builder.lastSample;
        checkpoint = builder.checkpoint;
    }

    /** Every setting except the sample range and the checkpoint. Later releases may add more. */
    public static List<TextOption> textOptions() {
        return FrameOptions.ALL.stream()
                .map(option -> new TextOption(option.name(), option.label(), option.help()))
                .toList();
    }

    /** The values of the {@link #textOptions} that differ from their defaults, by name. */
    public Map<String, String> texts() {
        return FrameOptions.ALL.stream()
                .filter(option -> !options.get(option).equals(option.byDefault()))
                .collect(Collectors.toUnmodifiableMap(Option::name, options::textOf));
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The minimum heap that the picture takes while it is rendered and saved, in bytes, without the scene's. */
    public long heapBytes() {
        return heapBytesOf(options);
    }

    /** The same for a picture of a scene, whose background or shadow catcher takes more. */
    public long heapBytes(Scene scene) {
        return heapBytesOf(RenderSession.withBackgroundOf(scene, options));
    }

    private long heapBytesOf(FrameOptions options) {
        // With more than the colour, the film is the peak: a double a channel, the next sample, and one resolved float.
        int filmBytes = options.channels().size() * Double.BYTES + Integer.BYTES + Float.BYTES;
        return (long) width()
                * height()
                * Math.max(
                        filmBytes,
                        options.get(FrameOptions.BACKGROUND).isPresent() ? COMPOSITED_PIXEL_BYTES : PIXEL_BYTES);
    }

    /**
     * Checks that the heap has room for the picture. Call it before a long training, to fail early.
     *
     * @throws OutOfMemoryError if the heap is too small
     */
    public void requireHeap() {
        requireHeap(Scene.builder().build());
    }

    /** The same for a picture of a scene. */
    public void requireHeap(Scene scene) {
        Heap.require(heapBytes(scene), "a picture of " + options.textOf(FrameOptions.SIZE));
    }

    /** A builder that starts as these settings. */
    public Builder toBuilder() {
        Builder builder = builder().checkpoint(checkpoint);
        builder.options = options;
        return isPart() ? builder.sampleRange(firstSample, lastSample) : builder;
    }

    public int width() {
        return options.get(FrameOptions.SIZE).width();
    }

    public int height() {
        return options.get(FrameOptions.SIZE).height();
    }

    public int samples() {
        return options.get(FrameOptions.SAMPLES);
    }

    public int bounces() {
        return options.get(FrameOptions.BOUNCES);
    }

    public long seed() {
        return options.get(FrameOptions.SEED);
    }

    public int frame() {
        return options.get(FrameOptions.FRAME);
    }

    /** Whether these settings describe a partial render; see {@link Builder#sampleRange}. */
    public boolean isPart() {
        return lastSample != ALL;
    }

    public int firstSample() {
        return firstSample;
    }

    public int lastSample() {
        return isPart() ? lastSample : samples() - 1;
    }

    public Set<Aov> aovs() {
        return Aov.of(options.get(FrameOptions.LAYERS));
    }

    public boolean denoise() {
        return options.get(FrameOptions.DENOISE);
    }

    public Denoiser denoiser() {
        return Denoiser.of(options.get(FrameOptions.DENOISER));
    }

    /** 0 without adaptive sampling. */
    public float noiseThreshold() {
        return options.get(FrameOptions.NOISE_THRESHOLD);
    }

    public float clamp() {
        return options.get(FrameOptions.CLAMP);
    }

    public boolean sharpCaustics() {
        return options.get(FrameOptions.SHARP_CAUSTICS);
    }

    /** In frames. */
    public float shutter() {
        return options.get(FrameOptions.SHUTTER);
    }

    public boolean draft() {
        return options.get(FrameOptions.DRAFT);
    }

    public Optional<Duration> timeLimit() {
        return options.get(FrameOptions.TIME_LIMIT);
    }

    public Optional<Path> checkpoint() {
        return Optional.ofNullable(checkpoint);
    }

    /** Collects the settings, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private FrameOptions options = FrameOptions.DEFAULT;
        private int firstSample;
        private int lastSample = ALL;
        private @Nullable Path checkpoint;

        private Builder() {}

        /** In pixels. Default 1280 by 720. */
        public Builder size(int width, int height) {
            return with(FrameOptions.SIZE, new FrameOptions.Size(width, height));
        }

        /** Samples per pixel. Default 64; powers of two have the least noise for their time. */
        public Builder samples(int samples) {
            return with(FrameOptions.SAMPLES, samples);
        }

        /**
         * The maximum path depth, in scattering events: 1 is direct light only, and 0 shows only the lights. Default 8.
         */
        public Builder bounces(int bounces) {
            return with(FrameOptions.BOUNCES, bounces);
        }

        /** Seeds the sampler. Default 0. */
        public Builder seed(long seed) {
            return with(FrameOptions.SEED, seed);
        }

        /** The frame of an animated scene. Default 0. All frames have the same noise, unless the seed changes. */
        public Builder frame(int frame) {
            return with(FrameOptions.FRAME, frame);
        }

        /**
         * Renders only the {@link #samples} from {@code first} to {@code last} inclusive, counted from 0. The result is
         * a <i>part</i>, for {@link Rendering#merge}. A part is not denoised; the merge does that.
         */
        public Builder sampleRange(int first, int last) {
            firstSample = Checks.inRange("the first sample", first, 0, FrameOptions.MAX_SAMPLES - 1);
            lastSample = Checks.inRange("the last sample", last, first, FrameOptions.MAX_SAMPLES - 1);
            return this;
        }

        /** The layers to keep beside the colour. Default none. */
        public Builder aovs(Set<Aov> aovs) {
            return with(FrameOptions.LAYERS, aovs.stream().map(Aov::layer).collect(Collectors.toUnmodifiableSet()));
        }

        /** Whether the noise is filtered, which also softens fine detail in the light. Default false. */
        public Builder denoise(boolean denoise) {
            return with(FrameOptions.DENOISE, denoise);
        }

        /** Chooses the denoiser. Any but {@link Denoiser#AUTO}, the default, also turns {@link #denoise} on. */
        public Builder denoiser(Denoiser denoiser) {
            return with(FrameOptions.DENOISER, denoiser.kind());
        }

        /**
         * Samples adaptively: a pixel stops once its relative standard error and that of its neighbours are under this,
         * such as 0.02, and {@link #samples} is the most that it gets. It does not go with a {@link #sampleRange}. Default
         * 0, with which every pixel gets all samples.
         */
        public Builder noiseThreshold(float relativeError) {
            return with(FrameOptions.NOISE_THRESHOLD, relativeError);
        }

        /**
         * Suppresses fireflies by clamping each contribution of indirect light (two or more bounces) to this radiance.
         * This bias darkens the picture a little. Default infinite.
         */
        public Builder clamp(float radiance) {
            return with(FrameOptions.CLAMP, radiance);
        }

        /**
         * Whether a small light that reaches a matte surface by a mirror or through solid glass keeps its shape, which is unbiased but
         * makes fireflies. By default it is blurred.
         */
        public Builder sharpCaustics(boolean sharp) {
            return with(FrameOptions.SHARP_CAUSTICS, sharp);
        }

        /** Motion blur over this many frames, centred on the frame. 0, the default, is none. */
        public Builder shutter(float frames) {
            return with(FrameOptions.SHUTTER, frames);
        }

        /**
         * For a small picture that follows a mouse. The camera's rays are traced, so the time does not grow with the triangles, but
         * models show in place of their meshes. Background training waits while drafts follow each other. Default false.
         */
        public Builder draft(boolean draft) {
            return with(FrameOptions.DRAFT, draft);
        }

        /** Stops early after this long, though not before every pixel has a sample. Null, the default, is no limit. */
        public Builder timeLimit(@Nullable Duration limit) {
            return with(FrameOptions.TIME_LIMIT, Optional.ofNullable(limit));
        }

        /**
         * Saves progress to a file, and resumes from it if it exists. The picture equals that of an uninterrupted
         * render. The file is not deleted at the end. Null, the default, keeps no checkpoint.
         */
        public Builder checkpoint(@Nullable Path file) {
            checkpoint = file;
            return this;
        }

        /** Sets one of the {@link #textOptions} by its name, as in {@code set("size", "640x360")}. */
        public Builder set(String name, String text) {
            Option<?> named = FrameOptions.ALL.stream()
                    .filter(option -> option.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("there is no option '" + name + "'"));
            options = options.withText(named, text);
            return this;
        }

        private <T> Builder with(Option<T> option, T value) {
            options = options.with(option, value);
            return this;
        }

        public RenderSettings build() {
            int samples = options.get(FrameOptions.SAMPLES);
            Checks.require(
                    lastSample < samples,
                    "the samples of " + samples + " per pixel count from 0 to " + (samples - 1)
                            + ", so a range cannot end at " + lastSample);
            Checks.require(
                    lastSample == ALL || options.get(FrameOptions.NOISE_THRESHOLD) == 0,
                    "a range of samples cannot have a noise threshold, because a pixel stops by all of its samples;"
                            + " split the work by frames, or resume from a checkpoint");
            return new RenderSettings(this);
        }
    }
}
