package org.niftrace.engine.internal.options;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.wavefront.internal.film.FilmChannel;

/** The API's {@code Aov}, with the film's channels that hold each. */
public enum AovLayer {
    ALBEDO,
    NORMAL,
    DEPTH,
    INSTANCE,
    ALPHA;

    public List<FilmChannel> channels() {
        return switch (this) {
            case ALBEDO -> FilmChannel.ALBEDO;
            case NORMAL -> FilmChannel.NORMAL;
            case DEPTH -> List.of(FilmChannel.DEPTH);
            case INSTANCE -> List.of(FilmChannel.INSTANCE);
            case ALPHA -> List.of(FilmChannel.ALPHA);
        };
    }

    static String labels(Set<AovLayer> layers) {
        return layers.isEmpty()
                ? "none"
                : layers.stream()
                        .sorted()
                        .map(AovLayer::name)
                        .collect(Collectors.joining(","))
                        .toLowerCase(Locale.ROOT);
    }

    static Set<AovLayer> parse(String labels) {
        try {
            return Stream.of(labels.toUpperCase(Locale.ROOT).split(",", 0))
                    .filter(label -> !label.equals("NONE"))
                    .map(AovLayer::valueOf)
                    .collect(Collectors.toUnmodifiableSet());
        } catch (IllegalArgumentException unknown) {
            throw new NumberFormatException(unknown.getMessage());
        }
    }
}
