package org.niftrace.engine.internal.options;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.wavefront.internal.film.FilmChannel;

/** The API's {@code Aov}, with the film's channels that hold each. */
public enum Layer {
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

    static String labels(Set<Layer> layers) {
        return layers.isEmpty()
                ? "none"
                : layers.stream()
                        .sorted()
                        .map(Layer::name)
                        .collect(Collectors.joining(","))
                        .toLowerCase(Locale.ROOT);
    }

    static Set<Layer> parse(String labels) {
        try {
            return Stream.of(labels.toUpperCase(Locale.ROOT).split(",", 0))
                    .filter(label -> !label.equals("NONE"))
                    .map(Layer::valueOf)
                    .collect(Collectors.toUnmodifiableSet());
        } catch (IllegalArgumentException unknown) {
            throw new NumberFormatException(unknown.getMessage());
        }
    }
}
