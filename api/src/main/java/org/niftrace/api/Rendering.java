package org.niftrace.api;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.image.ImageFiles;
import org.niftrace.core.internal.io.WorkFolders;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.Part;
import org.niftrace.wavefront.internal.film.Print;

/** A picture with its layers, and what it took. Immutable. */
public final class Rendering {
    /** What a render took; nothing for a merge. */
    record Cost(Duration renderTime, Duration rasterTime, long trianglesDrawn, long splatsDrawn) {
        static final Cost NONE = new Cost(Duration.ZERO, Duration.ZERO, 0, 0);
    }

    private final Print print;
    private final Set<Aov> aovs;
    private final int samples;
    private final boolean complete;
    private final @Nullable Part part;
    private final Cost cost;

    Rendering(Print print, Set<Aov> aovs, int samples, boolean complete, @Nullable Part part, Cost cost) {
        this.print = print;
        this.aovs = aovs;
        this.samples = samples;
        this.complete = complete;
        this.part = part;
        this.cost = cost;
    }

    /**
     * Combines the EXR files of renders with a {@link RenderSettings.Builder#sampleRange}. If they hold all samples,
     * the result is the whole render up to rounding. If not, it is a part again, and the listener gets a warning.
     *
     * @throws BadInputException if a file is no such part, if two are of different scenes or settings, or if two
     *     overlap
     */
    public static Rendering merge(List<Path> parts, ProgressListener listener) {
        Checks.require(!parts.isEmpty(), "there are no parts to merge");
        Part merged = Part.merge(parts, listener);
        Finish finish = Finish.of(merged.recipe())
                .filter(found -> found.needsFeatures() == merged.print().hasFeatures())
                .orElseThrow(() -> Part.changed(parts.get(0)));
        if (merged.samples() < finish.samples()) {
            listener.warning("the parts hold only " + merged.samples() + " of " + finish.samples() + " samples");
            return new Rendering(merged.print(), finish.aovs(), merged.samples(), false, merged, Cost.NONE);
        }
        try (Workers workers = new Workers(Workers.availableThreads())) {
            Function<Print, Rendering> result =
                    whole -> new Rendering(whole, finish.aovs(), merged.samples(), true, null, Cost.NONE);
            return finish.apply(merged.print(), merged.samples(), result, workers, listener);
        }
    }

    /** The radiance of each pixel. */
    public Image image() {
        return print.image(FilmChannel.COLOR);
    }

    /** The layers that its settings asked for. */
    public Set<Aov> aovs() {
        return aovs;
    }

    /** One of its {@link #aovs}. A layer of one number has it in all three channels. */
    public Image layer(Aov aov) {
        Checks.require(aovs.contains(aov), "the settings did not ask for the layer " + aov.label());
        return print.image(aov.channels());
    }

    /** Saves without tone mapping. */
    public void save(Path file) {
        save(file, ToneMapping.NONE);
    }

    /**
     * Saves as {@link Image#save} does. PNG and JPEG are tone-mapped, and the linear formats stay untouched. Only EXR
     * holds the layers, and what {@link #merge} needs.
     */
    public void save(Path file, ToneMapping toneMapping) {
        if (!ImageFiles.hasLayers(file)) {
            (ImageFiles.isLinear(file) ? image() : toneMapping.apply(image())).save(file);
        } else if (part != null) {
            part.write(file);
        } else {
            List<FilmChannel> channels = new ArrayList<>(FilmChannel.COLOR);
            aovs.forEach(aov -> channels.addAll(aov.channels()));
            print.toExr(channels, Map.of()).write(file);
        }
    }

    /**
     * For when {@link #save} has failed: writes the samples under a new name, in the first place that takes them. It
     * tries the file's folder, the temporary folder and the cache; first as EXR, and then the colours alone as PFM.
     *
     * @return the file, or empty if no place takes it
     */
    public Optional<Path> rescue(Path failed) {
        String name = "niftrace-samples-"
                + Long.toHexString(ThreadLocalRandom.current().nextLong());
        for (String extension : List.of(".exr", ".pfm")) {
            for (Path file : List.of(
                    failed.resolveSibling(name + extension),
                    WorkFolders.temporary().resolve(name + extension),
                    WorkFolders.cache().resolve(name + extension))) {
                try {
                    save(file);
                    return Optional.of(file);
                } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
                    // The caller reports the first failure, and another place or format may still work.
                }
            }
        }
        return Optional.empty();
    }

    /** The samples that every pixel has. If the render stopped early, some may have more. */
    public int samples() {
        return samples;
    }

    /** False if it lacks samples that were asked for, because it stopped early or because parts are missing. */
    public boolean isComplete() {
        return complete;
    }

    /** The whole frame's time, without loading, training or building. */
    public Duration renderTime() {
        return cost.renderTime;
    }

    /** The part of {@link #renderTime} that went into rasterizing. */
    public Duration rasterTime() {
        return cost.rasterTime;
    }

    /** The triangles left after culling, as the mean of the rasterizer's passes. */
    public long trianglesDrawn() {
        return cost.trianglesDrawn;
    }

    /** The same for splats. */
    public long splatsDrawn() {
        return cost.splatsDrawn;
    }
}
