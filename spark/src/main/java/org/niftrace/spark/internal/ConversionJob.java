package org.niftrace.spark.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.niftrace.api.Backend;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Converter;
import org.niftrace.api.internal.CommandFiles;
import org.niftrace.api.internal.SceneCopies;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;

/** Has the executors fill the driver's cache, from which an ordinary conversion then takes every model. */
public final class ConversionJob {
    private ConversionJob() {}

    public static Conversion convert(
            JavaSparkContext spark, Scene scene, Path folder, ConversionOptions options, ProgressListener listener) {
        CommandFiles.requireConvertibleInto(folder);
        List<TrainingTask> tasks = new ArrayList<>();
        try (Scratch scratch = new Scratch()) {
            Path cache = options.cache().filter(ConversionJob::canHoldFiles).orElse(scratch.folder);
            for (SceneCopies.Training training : SceneCopies.missing(scene, options, cache, folder)) {
                try (Scratch copy = new Scratch()) {
                    SceneCopies.writeUntrained(
                            Scene.builder().add(Instance.of(training.object())).build(), copy.folder, listener);
                    tasks.add(TrainingTask.of(
                            Parcel.of(copy.folder, spark),
                            training.fileName(),
                            options.backend(),
                            options.training().suitedTo(training.object())));
                }
            }
            if (!tasks.isEmpty()) {
                Waves.run(
                        spark,
                        tasks,
                        "Training on the cluster",
                        (file, task) -> SceneCopies.keep(
                                file, cache.resolve(tasks.get(task).fileName())),
                        listener);
            }
            // The driver need not have the executors' GPUs.
            return Converter.convert(
                    scene,
                    folder,
                    options.toBuilder().cache(cache).backend(Backend.CPU).build(),
                    listener);
        } finally {
            tasks.forEach(task -> task.parcel().destroy());
        }
    }

    private static boolean canHoldFiles(Path folder) {
        return (Files.isDirectory(folder) || folder.toFile().mkdirs()) && Files.isWritable(folder);
    }
}
