package org.niftrace.formats.internal.gltf;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Track;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Names;
import org.niftrace.formats.internal.text.Quotes;

/** The animation that plays, which may be none, and the frames that it is divided into. */
final class Animation {
    /** A duration that exceeds a whole number of frames by less than this is taken to end there. */
    private static final double FRAME_ROUNDING = 1e-3;

    /** The most frames of cameras, lights and materials together that are sampled. */
    private static final int MAX_SAMPLES = 2_000_000;

    final double fps;
    final int lastFrame;

    private final Document document;
    private final Map<Entry, List<Channels.Channel>> channels;
    private long samples;

    Animation(Document document, Accessors accessors, LoadOptions options) {
        this.document = document;
        fps = options.fps().orElse(LoadOptions.DEFAULT_FPS);
        channels = chosen(document, options)
                .map(entry -> Channels.read(entry, document, accessors))
                .orElse(Map.of());
        double seconds = channels.values().stream()
                .flatMap(List::stream)
                .mapToDouble(channel -> channel.curve().endSeconds())
                .max()
                .orElse(0);
        double frames = Math.max(0, Math.ceil(seconds * fps - FRAME_ROUNDING));
        if (frames > Track.LAST_FRAME) {
            document.warn("the animation is cut off after frame " + Track.LAST_FRAME
                    + "; fewer frames per second would reach its end");
        }
        lastFrame = (int) Math.min(frames, Track.LAST_FRAME);
    }

    /** An animation without a name has an empty one. */
    static List<String> names(Document document) {
        return document.list("animations").stream()
                .map(entry -> Names.composed(entry.name()))
                .toList();
    }

    boolean changes(Entry entry) {
        return channels.containsKey(entry);
    }

    Optional<Curve> curveOf(Entry entry, List<String> path) {
        return channelsOf(entry).stream()
                .filter(channel -> channel.path().equals(path))
                .map(Channels.Channel::curve)
                .findFirst();
    }

    /** A copy of an entry with the values that its properties have at a time, for the readers of still entries. */
    Entry at(Entry entry, double seconds) {
        JsonValue value = entry.value();
        for (Channels.Channel channel : channelsOf(entry)) {
            value = value.with(channel.path(), channel.curve().at(seconds));
        }
        return new Entry(value);
    }

    /** The values of all animated properties of an entry. */
    DoubleList stateOf(Entry entry, double seconds) {
        DoubleList state = new DoubleArrayList();
        channelsOf(entry)
                .forEach(channel ->
                        state.addElements(state.size(), channel.curve().at(seconds)));
        return state;
    }

    /**
     * Samples a value at every frame, but for those between two others at which nothing changes.
     *
     * @param stateAt all that the value depends on at a time, to be compared
     */
    <T> Track<T> sample(DoubleFunction<?> stateAt, DoubleFunction<T> valueAt) {
        samples += lastFrame + 1;
        if (samples > MAX_SAMPLES) {
            throw new BadInputException(
                    document.file,
                    "the animation's cameras, lights and materials are over the limit of " + MAX_SAMPLES
                            + " frames together; use fewer frames per second");
        }
        List<Track.Key<T>> keys = new ArrayList<>();
        Object before = null;
        Object now = stateAt.apply(0);
        for (int frame = 0; frame <= lastFrame; frame++) {
            Object next = stateAt.apply((frame + 1) / fps);
            if (frame == lastFrame || !now.equals(before) || !now.equals(next)) {
                // A cut must not become a quick move, which motion blur would show.
                Object halfway = stateAt.apply((frame + 0.5) / fps);
                boolean jumps = halfway.equals(now) || halfway.equals(next);
                keys.add(new Track.Key<>(
                        frame,
                        valueAt.apply(frame / fps),
                        jumps ? Track.Interpolation.STEP : Track.Interpolation.LINEAR));
            }
            before = now;
            now = next;
        }
        return new Track<>(keys);
    }

    private List<Channels.Channel> channelsOf(Entry entry) {
        return channels.getOrDefault(entry, List.of());
    }

    private static Optional<Entry> chosen(Document document, LoadOptions options) {
        List<Entry> entries = document.list("animations");
        String wanted = options.animation().orElse(null);
        if (wanted == null) {
            return entries.stream().findFirst().filter(first -> options.playsFirstAnimation());
        }
        List<String> names = names(document);
        int named = wanted.isEmpty() ? -1 : names.indexOf(Names.composed(wanted));
        int index = named < 0 && wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : named;
        if (index >= 0 && index < entries.size()) {
            return Optional.of(entries.get(index));
        }
        if (wanted.equals(LoadOptions.NO_ANIMATION)) {
            return Optional.empty();
        }
        String known = names.isEmpty()
                ? "none"
                : IntStream.range(0, names.size())
                        .mapToObj(place -> place
                                + (names.get(place).isEmpty() ? "" : " (" + Quotes.quotePath(names.get(place)) + ")"))
                        .collect(Collectors.joining(", "));
        throw new BadInputException(
                document.file, "there is no animation " + Quotes.quote(wanted) + "; the file has " + known);
    }
}
