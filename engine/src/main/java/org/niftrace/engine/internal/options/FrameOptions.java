package org.niftrace.engine.internal.options;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.image.ImageSizes;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Track;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.RenderKey;

/** Declares every option of a frame, and holds a value for each. Immutable. The API's {@code RenderSettings} wraps it. */
public final class FrameOptions {
    /** In pixels. */
    public record Size(int width, int height) {}

    public static final int MAX_SAMPLES = 1 << 24;

    public static final Option<Size> SIZE = Option.of(
                    "size", new Size(1280, 720), "WxH", FrameOptions::parseSize, size -> size.width + "x" + size.height)
            .checking(size -> ImageSizes.check(size.width, size.height))
            .flag("In pixels. Default: 1280x720; 960x540 for demo, and 320x180 for bench.");
    public static final Option<Integer> SAMPLES =
            Option.integer("spp", "the samples per pixel", 64, 1, MAX_SAMPLES).flag("Samples per pixel. Default: 64.");
    public static final Option<Integer> BOUNCES = Option.integer("bounces", "bounces", 8, 0, 1024)
            .flag("Scattering events on a path; 1 is direct light only. Default: 8.");
    public static final Option<Long> SEED =
            Option.of("seed", 0L, "N", Long::valueOf, String::valueOf).flag("Chooses the noise. Default: 0.");
    public static final Option<Integer> FRAME = Option.integer("frame", "the frame", 0, 0, Track.LAST_FRAME);
    public static final Option<Set<AovLayer>> LAYERS = Option.of(
                    "aov", Set.<AovLayer>of(), "LIST", AovLayer::parse, AovLayer::labels)
            .flag("Layers of an .exr file: any of albedo, normal, depth, instance and alpha.");
    public static final Option<Boolean> DENOISE = Option.of(
                    "denoise", false, "", FrameOptions::parseSwitch, on -> on ? "on" : "off")
            .flag("Filter the noise, with Open Image Denoise if it is installed, or else with the built-in denoiser.");

    /** No part of the render key, since both denoisers take the same film. */
    public static final Option<DenoiserKind> DENOISER = Option.of(
                    "denoiser", DenoiserKind.AUTO, "NAME", DenoiserKind::parse, DenoiserKind::label)
            .flag("Denoise with this one: builtin, or oidn for Open Image Denoise.");

    public static final Option<Float> NOISE_THRESHOLD = Option.of(
                    "noise-threshold", 0f, "X", Float::valueOf, String::valueOf)
            .checking(error -> Checks.require(
                    error >= 0 && error < 1, "the noise threshold must be from 0 to under 1, such as 0.02 for 2 %"))
            .flag("Stop a pixel once its relative standard error is under X, such as 0.02. --spp is then the most.");
    public static final Option<Float> CLAMP = Option.of(
                    "clamp",
                    Float.POSITIVE_INFINITY,
                    "X",
                    text -> text.equals("none") ? Float.POSITIVE_INFINITY : Float.parseFloat(text),
                    limit -> Float.isFinite(limit) ? limit.toString() : "none")
            .checking(limit -> Checks.require(limit > 0, "the clamp must be above 0"))
            .flag("Against fireflies: limit the light that has scattered twice or more to X.");

    public static final Option<Boolean> SHARP_CAUSTICS = Option.of(
                    "sharp-caustics", false, "", FrameOptions::parseSwitch, on -> on ? "on" : "off")
            .flag(
                    "Keep caustics sharp, which is unbiased but makes fireflies; lights with no size then cast none. By default, a small light's caustics are blurred.");

    public static final Option<Float> SHUTTER = Option.of("shutter", 0f, "X", Float::valueOf, String::valueOf)
            .checking(frames -> Checks.inRange("the shutter", frames, 0, Track.LAST_FRAME))
            .flag("Motion blur over X frames, centred on the frame; film uses 0.5. Default: 0.");

    public static final Option<Boolean> DRAFT =
            Option.of("draft", false, "", FrameOptions::parseSwitch, on -> on ? "on" : "off");

    /** What the compositor puts behind the colour; empty if the colour is the whole picture. The scene decides it, not the user. */
    public static final Option<Optional<Background>> BACKGROUND = Option.of(
            "background",
            Optional.<Background>empty(),
            "",
            text -> Optional.of(Background.parse(text)),
            background -> background.map(Background::label).orElse(""));

    /** The options that affect the samples, and so form the render key. */
    private static final List<Option<?>> KEYED = List.of(SIZE, SAMPLES, BOUNCES, SEED, FRAME, LAYERS, DENOISE, CLAMP);

    /** Those that are left out of the key at their defaults, so that the keys of earlier releases still match. */
    private static final List<Option<?>> KEYED_IF_SET =
            List.of(SHARP_CAUSTICS, NOISE_THRESHOLD, SHUTTER, DRAFT, BACKGROUND);

    public static final Option<Optional<Duration>> TIME_LIMIT = Option.of(
                    "time-limit",
                    Optional.<Duration>empty(),
                    "S",
                    text -> Optional.of(Duration.ofNanos((long) (Double.parseDouble(text) * 1e9))),
                    limit -> String.valueOf(seconds(limit)))
            .checking(limit -> Checks.require(seconds(limit) > 0, "the time limit must be above 0"))
            .flag("Stop a frame after S seconds of rendering, if it has not reached --spp by then.");

    /** Every option that users set. Each has a text form. */
    public static final List<Option<?>> ALL = Stream.of(KEYED, KEYED_IF_SET, List.of(TIME_LIMIT, DENOISER))
            .<Option<?>>flatMap(List::stream)
            .filter(option -> !option.equals(BACKGROUND))
            .toList();

    public static final FrameOptions DEFAULT = new FrameOptions(Map.of());

    /** The values that were set, by option name. */
    private final Map<String, Object> values;

    private FrameOptions(Map<String, Object> values) {
        this.values = values;
    }

    /** Throws an {@link IllegalArgumentException} for a key that {@link #renderKey} did not write. */
    public static FrameOptions of(RenderKey key) {
        FrameOptions options = DEFAULT;
        for (Option<?> option : KEYED) {
            options = options.withText(option, key.get(option.name()));
        }
        for (Option<?> option : KEYED_IF_SET) {
            options = key.get(option.name()).isEmpty() ? options : options.withText(option, key.get(option.name()));
        }
        return options;
    }

    @SuppressWarnings("unchecked") // Only a value of its option's type is ever stored.
    public <T> T get(Option<T> option) {
        return (T) values.getOrDefault(option.name(), option.byDefault());
    }

    public <T> FrameOptions with(Option<T> option, T value) {
        option.check().accept(value);
        Map<String, Object> changed = new HashMap<>(values);
        changed.put(option.name(), value);
        // To name a denoiser is to ask for denoising.
        if (option.equals(DENOISER) && !value.equals(DenoiserKind.AUTO)) {
            changed.put(DENOISE.name(), true);
        } else if (option.equals(DENOISE) && value.equals(false)) {
            changed.remove(DENOISER.name());
        }
        return new FrameOptions(changed);
    }

    public <T> FrameOptions withText(Option<T> option, String text) {
        return with(option, option.parse(text));
    }

    public <T> String textOf(Option<T> option) {
        return option.printer().apply(get(option));
    }

    public RenderKey renderKey() {
        RenderKey key = RenderKey.EMPTY;
        for (Option<?> option : KEYED) {
            key = key.with(option.name(), textOf(option));
        }
        for (Option<?> option : KEYED_IF_SET) {
            key = get(option).equals(option.byDefault()) ? key : key.with(option.name(), textOf(option));
        }
        return key;
    }

    /** The channels that the film needs. */
    public Set<FilmChannel> channels() {
        Set<FilmChannel> channels = FilmChannel.needed(!get(LAYERS).isEmpty(), get(DENOISE), get(NOISE_THRESHOLD) > 0);
        if (get(BACKGROUND).isPresent()) {
            channels.addAll(FilmChannel.composited());
        }
        return channels;
    }

    /** Infinite without a limit. */
    public static double seconds(Optional<Duration> limit) {
        return limit.map(time -> time.getSeconds() + time.getNano() / 1e9).orElse(Double.POSITIVE_INFINITY);
    }

    private static Size parseSize(String text) {
        if (!text.matches("\\d{1,9}[xX]\\d{1,9}")) {
            throw new NumberFormatException(text);
        }
        String[] sides = text.split("[xX]", -1);
        return new Size(Integer.parseInt(sides[0]), Integer.parseInt(sides[1]));
    }

    private static boolean parseSwitch(String text) {
        Checks.require(text.matches("on|off|true|false"), "a switch must be on or off, not '" + text + "'");
        return text.matches("on|true");
    }
}
