package org.niftrace.core.scene;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;

/**
 * A value that changes from frame to frame. Before its first key and after its last, it stands still.
 *
 * @param keys at least one, by rising frame
 */
public record Track<T>(List<Key<T>> keys) {
    /** Frames count from 0 up to this. */
    public static final int LAST_FRAME = 99_999;

    /** How a value goes from one key to the next. */
    public enum Interpolation {
        /** At an even pace. */
        LINEAR,
        /** Eases in and out, by smoothstep. */
        SMOOTH,
        /** It jumps at the next key. */
        STEP
    }

    /** A keyframe: the value at one frame, and the interpolation from there to the next key. */
    public record Key<T>(int frame, T value, Interpolation interpolation) {
        public Key {
            Checks.inRange("a key's frame", frame, 0, LAST_FRAME);
        }

        public static <T> Key<T> linear(int frame, T value) {
            return new Key<>(frame, value, Interpolation.LINEAR);
        }
    }

    /** Interpolates between two values, by a fraction from 0 to 1. */
    interface Blend<T> {
        T between(T from, T to, double fraction);
    }

    public Track {
        keys = List.copyOf(keys);
        Checks.require(!keys.isEmpty(), "an animation needs at least one key");
        for (int key = 1; key < keys.size(); key++) {
            Checks.require(keys.get(key - 1).frame() < keys.get(key).frame(), "the keys' frames must rise");
        }
    }

    /** Goes from one value to another at an even pace. */
    public static <T> Track<T> linear(int firstFrame, T first, int lastFrame, T last) {
        return new Track<>(List.of(Key.linear(firstFrame, first), Key.linear(lastFrame, last)));
    }

    /** Has a key at every frame from the first to the last, for a path that is no straight line. */
    public static <T> Track<T> sampled(int firstFrame, int lastFrame, IntFunction<T> valueAt) {
        return new Track<>(IntStream.rangeClosed(firstFrame, lastFrame)
                .mapToObj(frame -> Key.linear(frame, valueAt.apply(frame)))
                .toList());
    }

    public int firstFrame() {
        return keys.get(0).frame();
    }

    public int lastFrame() {
        return keys.get(keys.size() - 1).frame();
    }

    public List<T> values() {
        return keys.stream().map(Key::value).toList();
    }

    /** Whether a {@link Interpolation#STEP} ends at this frame. */
    public boolean jumpsAt(int frame) {
        int key = keyAt(frame);
        return key > 0 && keys.get(key).frame() == frame && keys.get(key - 1).interpolation() == Interpolation.STEP;
    }

    public <R> Track<R> map(Function<T, R> change) {
        return new Track<>(keys.stream()
                .map(key -> new Key<>(key.frame(), change.apply(key.value()), key.interpolation()))
                .toList());
    }

    /** Adds the frame to an error, because interpolating between valid keys can give an invalid value. */
    private static <R> R reportingFrame(double frame, Supplier<R> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException invalid) {
            throw new BadInputException("at frame " + Math.round(frame) + ", " + invalid.getMessage(), invalid);
        }
    }

    /** The index of the last key up to a frame, or else 0. */
    private int keyAt(double frame) {
        int passed = 0;
        for (int last = keys.size() - 1; passed < last; ) {
            int middle = (passed + last + 1) >>> 1;
            if (keys.get(middle).frame() <= frame) {
                passed = middle;
            } else {
                last = middle - 1;
            }
        }
        return passed;
    }

    T at(double frame, Blend<T> blend) {
        int passed = keyAt(frame);
        Key<T> from = keys.get(passed);
        if (frame <= from.frame() || passed + 1 == keys.size() || from.interpolation() == Interpolation.STEP) {
            return from.value();
        }
        Key<T> to = keys.get(passed + 1);
        double fraction = (frame - from.frame()) / (to.frame() - from.frame());
        boolean smooth = from.interpolation() == Interpolation.SMOOTH;
        double eased = smooth ? fraction * fraction * (3 - 2 * fraction) : fraction;
        return reportingFrame(frame, () -> blend.between(from.value(), to.value(), eased));
    }
}
