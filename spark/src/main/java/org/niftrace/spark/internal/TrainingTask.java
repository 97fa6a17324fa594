package org.niftrace.spark.internal;

import java.nio.file.Path;
import org.niftrace.api.Backend;
import org.niftrace.api.Converter;
import org.niftrace.api.RemoteWork;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** Trains one file on the only object of a broadcast folder's scene. The other components are {@link TrainingSettings}. */
record TrainingTask(
        BroadcastFolder broadcastFolder,
        String fileName,
        Backend backend,
        Preset preset,
        int voxels,
        int points,
        int levels,
        int features,
        int hashBits,
        int width,
        int hiddenLayers,
        int steps,
        int batch,
        float learningRate,
        long seed,
        boolean glass)
        implements Task {
    static TrainingTask of(
            BroadcastFolder broadcastFolder, String fileName, Backend backend, TrainingSettings settings) {
        return new TrainingTask(
                broadcastFolder,
                fileName,
                backend,
                settings.preset(),
                settings.voxels(),
                settings.points(),
                settings.levels(),
                settings.features(),
                settings.hashBits(),
                settings.width(),
                settings.hiddenLayers(),
                settings.steps(),
                settings.batch(),
                settings.learningRate(),
                settings.seed(),
                settings.glass());
    }

    @Override
    public long expectedBytes() {
        return (long) Integer.BYTES << (hashBits + levels);
    }

    @Override
    public Path make(Path folder, ProgressListener listener) {
        TrainingSettings settings = TrainingSettings.builder(preset)
                .voxels(voxels)
                .points(points)
                .levels(levels)
                .features(features)
                .hashBits(hashBits)
                .width(width)
                .hiddenLayers(hiddenLayers)
                .steps(steps)
                .batch(batch)
                .learningRate(learningRate)
                .seed(seed)
                .glass(glass)
                .build();
        broadcastFolder.unpackInto(folder);
        RendererOptions options = RendererOptions.builder()
                .training(settings)
                .backend(backend)
                .threads(Task.threads())
                .cache(null)
                .build();
        RemoteWork.train(Scenes.load(Converter.sceneFileIn(folder)), folder.resolve(fileName), options, listener);
        return folder.resolve(fileName);
    }
}
