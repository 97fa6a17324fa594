package org.niftrace.spark.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Culling;
import org.niftrace.api.Geometry;
import org.niftrace.api.PvsNetwork;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.VisibleSets;
import org.niftrace.api.internal.PreparedScene;
import org.niftrace.api.internal.SceneCopies;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;

/** Sends a scene to the executors, and merges and saves each frame as soon as its parts are back. */
public final class RenderJob {
    private RenderJob() {}

    public static void run(
            JavaSparkContext spark,
            Scene scene,
            RendererOptions options,
            Map<Path, RenderSettings> frames,
            int parts,
            ToneMapping toneMapping,
            ProgressListener listener) {
        Studio studio = Studio.of(pack(spark, scene, options, listener), options);
        List<RenderTask> tasks = new ArrayList<>();
        frames.values().forEach(settings -> {
            int count = Math.min(parts, settings.samples());
            IntStream.range(0, count).forEach(part -> tasks.add(RenderTask.of(studio, settings, part, count)));
        });
        Iterator<Path> outputs = frames.keySet().iterator();
        List<Path> received = new ArrayList<>();
        try (Scratch scratch = new Scratch()) {
            Waves.run(
                    spark,
                    tasks,
                    "Rendering on the cluster",
                    (file, task) -> {
                        Path part = scratch.folder.resolve(received.size() + ".exr");
                        SceneCopies.keep(file, part);
                        received.add(part);
                        if (tasks.get(task).endsFrame()) {
                            // The merge refuses a sample that two parts have.
                            Rendering.merge(received, ProgressListener.NONE).save(outputs.next(), toneMapping);
                            received.clear();
                        }
                    },
                    listener);
        } finally {
            studio.parcel().destroy();
            // In local mode, the driver is its own executor.
            Studio.closeLast();
        }
    }

    private static Parcel pack(
            JavaSparkContext spark, Scene scene, RendererOptions options, ProgressListener listener) {
        try (Scratch copy = new Scratch()) {
            options.visibleSets().ifPresent(file -> VisibleSets.load(file).save(copy.folder.resolve(Studio.SETS)));
            options.pvsNetwork().ifPresent(file -> PvsNetwork.load(file).save(copy.folder.resolve(Studio.NETWORK)));
            if (options.geometry() == Geometry.EXACT
                    && (options.culling() != Culling.NEURAL || scene.placedSplats() == 0)) {
                PreparedScene.requireWhole(scene, "exact geometry");
                SceneCopies.writeUntrained(scene, copy.folder, listener);
            } else {
                ConversionOptions conversion = ConversionOptions.builder()
                        .neuralThreshold(options.neuralThreshold())
                        .training(options.training())
                        .cache(options.cache().orElse(null))
                        .backend(options.backend())
                        .build();
                ConversionJob.convert(spark, scene, copy.folder, conversion, listener);
            }
            return Parcel.of(copy.folder, spark);
        }
    }
}
