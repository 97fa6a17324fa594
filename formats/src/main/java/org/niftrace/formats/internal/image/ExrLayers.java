package org.niftrace.formats.internal.image;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.niftrace.core.image.Image;
import org.niftrace.formats.internal.text.Quotes;

/** Finds the picture among an EXR file's channels, which a renderer may have filled with many passes. */
final class ExrLayers {
    /** What renderers call the finished picture, from the most certain name on. */
    private static final List<String> PICTURE_NAMES = List.of(
            "", "composite.combined", "combined", "beauty", "rgba", "rgb", "image", "finalimage", "color", "c", "ci");

    private static final List<List<String>> SPELLINGS =
            List.of(List.of("R", "G", "B", "A"), List.of("r", "g", "b", "a"), List.of("red", "green", "blue", "alpha"));

    /** A layer's name, and the names of its red, green, blue and alpha. It need not have the last. */
    record Layer(String name, List<String> channels) {
        private int rank() {
            String full = name.toLowerCase(Locale.ROOT);
            String pass = full.substring(full.lastIndexOf('.') + 1);
            int rank = PICTURE_NAMES.indexOf(PICTURE_NAMES.contains(full) ? full : pass);
            return rank < 0 ? PICTURE_NAMES.size() : rank;
        }
    }

    private ExrLayers() {}

    /** The plain colours, else the layer that is named as a picture, else the first in colour, else a gray one. */
    static Layer choose(List<String> channels, EncodedImage file) {
        Set<String> present = Set.copyOf(channels);
        List<Layer> layers = channels.stream()
                .map(channel -> channel.substring(0, Math.max(0, channel.lastIndexOf('.'))))
                .distinct()
                .flatMap(name -> SPELLINGS.stream()
                        .map(spelling -> layer(name, spelling))
                        .filter(layer -> present.containsAll(layer.channels.subList(0, Image.CHANNELS)))
                        .limit(1))
                .sorted(Comparator.comparingInt(Layer::rank))
                .toList();
        if (layers.isEmpty()) {
            return gray(channels).orElseThrow(() -> file.error("the EXR file has no half or float R, G and B, or Y"));
        }
        if (layers.size() > 1 && layers.get(0).rank() == layers.get(1).rank()) {
            file.warn("assumed that the layer " + Quotes.quote(layers.get(0).name) + " is the picture, and not "
                    + Quotes.quote(layers.get(1).name));
        }
        return layers.get(0);
    }

    private static Optional<Layer> gray(List<String> channels) {
        String name = channels.size() == 1 ? channels.get(0) : "Y";
        String alpha = channels.size() == 1 ? "" : "A";
        return Optional.of(new Layer("", List.of(name, name, name, alpha))).filter(layer -> channels.contains(name));
    }

    private static Layer layer(String name, List<String> spelling) {
        return new Layer(
                name,
                spelling.stream()
                        .map(end -> name.isEmpty() ? end : name + "." + end)
                        .toList());
    }
}
