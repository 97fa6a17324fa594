package org.niftrace.api;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.wavefront.internal.film.Denoiser;
import org.niftrace.wavefront.internal.film.Print;
import org.niftrace.wavefront.internal.film.Recipe;

/** What is made of a film once it has all of its samples. A part carries it in its recipe, for the merge. */
record Finish(int samples, Set<Aov> aovs, boolean denoise) {
    private static final String SAMPLES = "spp";
    private static final String AOVS = "aov";
    private static final String DENOISE = "denoise";

    static Finish of(RenderSettings settings) {
        return new Finish(settings.samples(), settings.aovs(), settings.denoise());
    }

    /** Empty if the recipe is not one that {@link #addTo} wrote. */
    static Optional<Finish> of(Recipe recipe) {
        List<String> labels = List.of(recipe.get(AOVS).split(",", -1));
        Set<Aov> aovs = Stream.of(Aov.values())
                .filter(aov -> labels.contains(aov.label()))
                .collect(Collectors.toUnmodifiableSet());
        return Optional.of(recipe.get(SAMPLES))
                .filter(samples -> samples.matches("\\d{1,8}"))
                .map(samples -> new Finish(
                        Integer.parseInt(samples), aovs, recipe.get(DENOISE).equals("on")));
    }

    Recipe addTo(Recipe recipe) {
        String labels = aovs.stream().sorted().map(Aov::label).collect(Collectors.joining(","));
        return recipe.with(SAMPLES, samples)
                .with(AOVS, labels.isEmpty() ? "none" : labels)
                .with(DENOISE, denoise ? "on" : "off");
    }

    boolean needsFeatures() {
        return denoise || !aovs.isEmpty();
    }

    /** If it fails, an {@link UnfinishedRenderException} carries what {@code result} makes of the print as it is. */
    Rendering apply(
            Print print,
            int samplesTaken,
            Function<Print, Rendering> result,
            Workers workers,
            ProgressListener listener) {
        try {
            return result.apply(denoise ? Denoiser.apply(print, samplesTaken, workers, listener) : print);
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw new UnfinishedRenderException(result.apply(print), failure);
        }
    }
}
