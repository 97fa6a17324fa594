package org.niftrace.core.scene;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/** Chooses among what a file offers. Immutable. */
public final class LoadOptions {
    /** The default materials, in the pose that the file stores. */
    public static final LoadOptions DEFAULT =
            new LoadOptions(null, null, false, OptionalDouble.empty(), null, Paging.DEFAULT);

    /** The animation's name that keeps the stored pose, unless a file has an animation of that name. */
    public static final String NO_ANIMATION = "none";

    public static final double DEFAULT_FPS = 24;

    private static final float MIN_FPS = 0.001f;
    private static final float MAX_FPS = 100_000;

    private final @Nullable String variant;
    private final @Nullable String animation;
    private final boolean playsFirst;
    private final OptionalDouble fps;
    private final @Nullable Environment environment;
    private final Paging paging;

    private LoadOptions(
            @Nullable String variant,
            @Nullable String animation,
            boolean playsFirst,
            OptionalDouble fps,
            @Nullable Environment environment,
            Paging paging) {
        this.paging = paging;
        this.environment = environment;
        this.variant = variant;
        this.animation = animation;
        this.playsFirst = playsFirst;
        this.fps = fps;
    }

    /** One of a glTF file's material variants, or its default materials for null. */
    public LoadOptions withVariant(@Nullable String name) {
        return new LoadOptions(name, animation, playsFirst, fps, environment, paging);
    }

    /** Plays one of a glTF file's animations, given by its name or else by its index, counted from 0. Null names none. */
    public LoadOptions withAnimation(@Nullable String nameOrIndex) {
        return new LoadOptions(variant, nameOrIndex, playsFirst, fps, environment, paging);
    }

    /** Whether a file's first animation, if it has any, plays where none is named. That includes a scene file's assets. */
    public LoadOptions withFirstAnimation(boolean plays) {
        return new LoadOptions(variant, animation, plays, fps, environment, paging);
    }

    /** Frame f shows an animation at f / {@code framesPerSecond} seconds. It replaces a scene file's own value. */
    public LoadOptions withFps(double framesPerSecond) {
        Checks.inRange("the frames per second", (float) framesPerSecond, MIN_FPS, MAX_FPS);
        return new LoadOptions(variant, animation, playsFirst, OptionalDouble.of(framesPerSecond), environment, paging);
    }

    /** Takes the place of the file's own environment, or of the one that it would get for want of light. Null leaves that. */
    public LoadOptions withEnvironment(@Nullable Environment environment) {
        return new LoadOptions(variant, animation, playsFirst, fps, environment, paging);
    }

    /** Which PLY, STL and OBJ files stay on disk, also among a scene file's assets. */
    public LoadOptions withPaging(Paging paging) {
        return new LoadOptions(variant, animation, playsFirst, fps, environment, paging);
    }

    public Paging paging() {
        return paging;
    }

    public Optional<Environment> environment() {
        return Optional.ofNullable(environment);
    }

    public Optional<String> variant() {
        return Optional.ofNullable(variant);
    }

    public Optional<String> animation() {
        return Optional.ofNullable(animation);
    }

    public boolean playsFirstAnimation() {
        return playsFirst;
    }

    /** Empty for a scene file's own value, or else {@link #DEFAULT_FPS}. */
    public OptionalDouble fps() {
        return fps;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LoadOptions options && parts().equals(options.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }

    private List<Object> parts() {
        return List.of(variant(), animation(), playsFirst, fps, environment(), paging);
    }
}
