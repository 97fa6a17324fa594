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
import org.niftrace.api.FileKind;
import org.niftrace.api.Geometry;
import org.niftrace.api.Machine;
import org.niftrace.api.Outputs;
import org.niftrace.api.PvsNetwork;
import org.niftrace.api.RemoteWork;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.VisibleSets;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Mesh;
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
        RemoteRenderer remoteRenderer = RemoteRenderer.of(pack(spark, scene, options, listener), options);
        List<RenderTask> tasks = new ArrayList<>();
        frames.values().forEach(settings -> {
            int count = Math.min(parts, settings.samples());
            IntStream.range(0, count).forEach(part -> tasks.add(RenderTask.of(remoteRenderer, settings, part, count)));
        });
        Iterator<Path> outputs = frames.keySet().iterator();
        Path first = frames.keySet().iterator().next();
        List<Path> received = new ArrayList<>();
        try (ScratchFolder scratch = new ScratchFolder()) {
            TaskBatches.run(
                    spark,
                    tasks,
                    "Rendering on the cluster",
                    (file, task) -> {
                        Path part = scratch.folder.resolve(received.size() + ".exr");
                        Outputs.write(part, file);
                        received.add(part);
                        if (tasks.get(task).endsFrame()) {
                            // The merge refuses a sample that two parts have.
                            Rendering frame = Rendering.merge(received, warningsTo(listener));
                            Path output = outputs.next();
                            frame.save(output, toneMapping);
                            if (output.equals(first) && FileKind.of(output) == FileKind.OTHER) {
                                noteExposure(frame, toneMapping, listener);
                            }
                            received.clear();
                        }
                    },
                    listener);
        } finally {
            remoteRenderer.broadcastFolder().destroy();
            // In local mode, the driver is its own executor.
            RemoteRenderer.closeLast();
        }
    }

    private static void noteExposure(Rendering frame, ToneMapping toneMapping, ProgressListener listener) {
        float stops = toneMapping.resolve(frame.automaticExposure()).exposure();
        if (stops != toneMapping.exposure()) {
            listener.note("the exposure was set automatically to " + stops + " stops");
        }
    }

    private static BroadcastFolder pack(
            JavaSparkContext spark, Scene scene, RendererOptions options, ProgressListener listener) {
        try (ScratchFolder copy = new ScratchFolder()) {
            options.visibleSets()
                    .ifPresent(file -> VisibleSets.load(file).save(copy.folder.resolve(RemoteRenderer.SETS)));
            options.pvsNetwork()
                    .ifPresent(file -> PvsNetwork.load(file).save(copy.folder.resolve(RemoteRenderer.NETWORK)));
            if (options.geometry() == Geometry.EXACT
                    && (options.culling() != Culling.NEURAL || scene.placedSplats() == 0)) {
                RemoteWork.requireExactRenderable(scene);
                RemoteWork.writeUntrained(scene, copy.folder, listener);
            } else {
                ConversionOptions conversion = ConversionOptions.builder(options)
                        // A copy for the executors must give the picture that this machine would.
                        .pageAbove(Mesh.MAX_TRIANGLES)
                        .threads(Machine.threads())
                        .build();
                ConversionJob.convert(spark, scene, copy.folder, conversion, listener);
            }
            return BroadcastFolder.of(copy.folder, spark);
        }
    }

    /** A merge's progress would interrupt that of the tasks. */
    private static ProgressListener warningsTo(ProgressListener listener) {
        return new ProgressListener() {
            @Override
            public void warning(String message) {
                listener.warning(message);
            }
        };
    }
}
