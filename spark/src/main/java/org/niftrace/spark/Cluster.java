package org.niftrace.spark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Converter;
import org.niftrace.api.RenderFarm;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;
import org.niftrace.spark.internal.ConversionJob;
import org.niftrace.spark.internal.RenderJob;

/**
 * Shares work out to the executors of a Spark application. Scenes travel to them, and results come back, so only the
 * driver needs the files. The options' thread counts are ignored: an executor uses its own cores. Immutable.
 */
public final class Cluster implements RenderFarm {
    private static final int BY_CORES = 0;

    private final JavaSparkContext spark;
    private final int parts;

    private Cluster(JavaSparkContext spark, int parts) {
        this.spark = spark;
        this.parts = parts;
    }

    /** The context stays the caller's to close. */
    public static Cluster of(JavaSparkContext spark) {
        return new Cluster(spark, BY_CORES);
    }

    /** Splits each frame's samples into this many tasks. By default all frames together make about two tasks a core. */
    public Cluster withParts(int parts) {
        if (parts < 1) {
            throw new IllegalArgumentException("the parts must be 1 or more, not " + parts);
        }
        return new Cluster(spark, parts);
    }

    /** As {@link Converter#convert}, with each missing model trained by a task. */
    @Override
    public Conversion convert(Scene scene, Path folder, ConversionOptions options, ProgressListener listener) {
        return ConversionJob.convert(spark, scene, folder, options, listener);
    }

    /**
     * Renders frames, each into its file, as {@link Renderer#render} and {@link Rendering#save} would up to rounding.
     * Each file is written atomically, and one that exists is skipped, so the same call resumes after any failure.
     *
     * @return the files that it wrote
     * @throws BadInputException if a file cannot be written, or if settings have a time limit, a checkpoint, a range
     *     of samples, a noise threshold, or a denoiser that the driver lacks
     */
    @Override
    public List<Path> render(
            Scene scene,
            RendererOptions options,
            Map<Path, RenderSettings> frames,
            ToneMapping toneMapping,
            ProgressListener listener) {
        Map<Path, RenderSettings> missing = new LinkedHashMap<>();
        frames.forEach((file, settings) -> {
            if (settings.isPart()
                    || settings.timeLimit().isPresent()
                    || settings.checkpoint().isPresent()) {
                throw new BadInputException(
                        "a cluster renders whole frames, so it takes no range of samples, time limit or checkpoint");
            }
            if (settings.noiseThreshold() > 0) {
                throw new BadInputException(
                        "a cluster splits each frame's samples into parts, so it takes no noise threshold");
            }
            settings.denoiser().requireInstalled();
            Image.requireSavable(file);
            if (Files.notExists(file)) {
                missing.put(file, settings);
            }
        });
        if (!missing.isEmpty()) {
            int each = parts == BY_CORES ? (2 * spark.defaultParallelism() - 1) / missing.size() + 1 : parts;
            RenderJob.run(spark, scene, options, missing, each, toneMapping, listener);
        }
        return List.copyOf(missing.keySet());
    }
}
