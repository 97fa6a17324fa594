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
import org.niftrace.api.Outputs;
import org.niftrace.api.RemoteWork;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;

/** Has the executors fill the driver's cache, from which an ordinary conversion then takes every model. */
public final class ConversionJob {
    private ConversionJob() {}

    public static Conversion convert(
            JavaSparkContext spark, Scene scene, Path folder, ConversionOptions options, ProgressListener listener) {
        Converter.requireUsable(folder);
        List<TrainingTask> tasks = new ArrayList<>();
        try (ScratchFolder scratch = new ScratchFolder()) {
            Path cache = options.cache().filter(ConversionJob::canHoldFiles).orElse(scratch.folder);
            // The driver need not have the executors' GPUs.
            ConversionOptions onDriver =
                    options.toBuilder().cache(cache).backend(Backend.CPU).build();
            RemoteWork.missingFiles(scene, folder, onDriver).forEach((fileName, object) -> {
                try (ScratchFolder copy = new ScratchFolder()) {
                    RemoteWork.writeUntrained(
                            Scene.builder().add(Instance.of(object)).build(), copy.folder, listener);
                    tasks.add(TrainingTask.of(
                            BroadcastFolder.of(copy.folder, spark),
                            fileName,
                            options.backend(),
                            options.training().suitedTo(object)));
                }
            });
            if (!tasks.isEmpty()) {
                TaskBatches.run(
                        spark,
                        tasks,
                        "Training on the cluster",
                        (file, task) ->
                                Outputs.write(cache.resolve(tasks.get(task).fileName()), file),
                        listener);
            }
            return Converter.convert(scene, folder, onDriver, listener);
        } finally {
            tasks.forEach(task -> task.broadcastFolder().destroy());
        }
    }

    private static boolean canHoldFiles(Path folder) {
        return (Files.isDirectory(folder) || folder.toFile().mkdirs()) && Files.isWritable(folder);
    }
}
