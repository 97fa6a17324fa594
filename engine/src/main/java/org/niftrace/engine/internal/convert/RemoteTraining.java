package org.niftrace.engine.internal.convert;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.engine.internal.plan.PlanKey;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.engine.internal.visibility.SceneSplats;
import org.niftrace.lsnif.internal.composite.ModelFile;

/** Splits the training that a conversion needs into files that other machines can make. */
public final class RemoteTraining {
    private static final String MODEL_ENDING = ".nif";

    private RemoteTraining() {}

    /** The files that neither the cache nor the output folder has yet: cache file name to the object to train on. */
    public static Map<String, SceneObject> missing(Scene scene, RendererConfig options, Path folder) {
        Map<String, SceneObject> byFile = new LinkedHashMap<>();
        PlannedScene planned = ScenePlanner.plan(scene, options.neuralThreshold());
        for (SceneObject part : planned.scene().objects()) {
            if (part.representation() == Representation.NEURAL && part.model() == null) {
                boolean forced = planned.forced().contains(part);
                byFile.put(
                        new PlanKey(part, options.training(), forced).digest() + MODEL_ENDING,
                        forced ? part : part.withRepresentation(Representation.AUTOMATIC));
            }
            if (part.splats() != null && part.splatNetwork() == null) {
                byFile.put(SceneSplats.fileNameOf(part.splats()), part);
            }
        }
        List<Path> places = Stream.concat(
                        options.cache().stream(), Stream.of(folder.resolve("models"), folder.resolve("visibility")))
                .toList();
        byFile.keySet().removeIf(name -> places.stream().anyMatch(place -> Files.exists(place.resolve(name))));
        return byFile;
    }

    /** Trains one {@link #missing} file for a scene's only object. The extension selects a model or a splat network. */
    public static void train(Scene scene, Path file, RendererConfig options, ProgressListener listener) {
        PlannedScene planned = ScenePlanner.plan(scene, 0);
        SceneObject object = planned.scene().objects().get(0);
        try (Hardware hardware = Hardware.open(options, listener)) {
            if (file.toString().endsWith(MODEL_ENDING)) {
                ModelFile.write(new ModelProvider(planned, options, hardware, listener).planOf(object), file);
            } else {
                new SceneSplats(options, hardware, listener)
                        .networkFileOf(object)
                        .writer()
                        .accept(file);
            }
        }
    }
}
