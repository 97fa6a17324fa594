package org.niftrace.scenes.internal.scenefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.niftrace.core.scene.Track;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads and writes the {@code keys} of a camera, a light or an instance. A key holds only what changes at it. */
final class Keyframes {
    private static final String KEYS = "keys";
    private static final String FRAME = "frame";
    private static final String INTERPOLATION = "interpolation";

    private Keyframes() {}

    /** Empty for an entry without keyframes. The reader gets the entry with all keyframes so far applied to it. */
    static <T> Optional<Track<T>> read(JsonObject entry, SceneKeys kind, Function<JsonObject, T> reader) {
        return entry.optional(KEYS).map(list -> {
            List<Track.Key<T>> keys = new ArrayList<>();
            JsonObject state = entry;
            for (JsonValue value : list.asArray()) {
                JsonObject key = kind.of(value);
                int frame = frameOf(
                        key.required(FRAME),
                        keys.isEmpty() ? -1 : keys.get(keys.size() - 1).frame());
                Track.Interpolation interpolation = key.optional(INTERPOLATION)
                        .map(name -> name.asConstant(Track.Interpolation.class, INTERPOLATION))
                        .orElse(Track.Interpolation.LINEAR);
                JsonObject changed = key.over(withoutReplacedAim(state, key)).without(List.of(FRAME, INTERPOLATION));
                keys.add(value.checked(() -> new Track.Key<>(frame, reader.apply(changed), interpolation)));
                state = changed;
            }
            return list.checked(() -> new Track<>(keys));
        });
    }

    /** An entry with the first keyframe's values, and the list of all keyframes. */
    static <T> JsonMembers write(Track<T> track, Function<T, JsonMembers> writer) {
        JsonMembers entry = writer.apply(track.values().get(0));
        JsonMembers before = entry;
        List<JsonMembers> keys = new ArrayList<>();
        for (Track.Key<T> key : track.keys()) {
            JsonMembers now = writer.apply(key.value());
            keys.add(new JsonMembers()
                    .put(FRAME, key.frame())
                    .putChanges(before, now)
                    .put(INTERPOLATION, key.interpolation(), Track.Interpolation.LINEAR));
            before = now;
        }
        return entry.put(KEYS, keys);
    }

    /** A spot light has a target or a direction, so a keyframe that sets either one clears both. */
    private static JsonObject withoutReplacedAim(JsonObject state, JsonObject key) {
        List<String> aims = List.of("direction", "target");
        return aims.stream().anyMatch(aim -> key.optional(aim).isPresent()) ? state.without(aims) : state;
    }

    private static int frameOf(JsonValue value, int previous) {
        double frame = value.asDouble();
        if (frame != Math.rint(frame) || frame < 0 || frame > Track.LAST_FRAME) {
            throw value.error("a frame must be a whole number from 0 to " + Track.LAST_FRAME);
        }
        if (frame <= previous) {
            throw value.error("the keys' frames must rise, but this one follows " + previous);
        }
        return (int) frame;
    }
}
