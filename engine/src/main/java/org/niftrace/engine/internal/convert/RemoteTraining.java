package org.niftrace.engine.internal.convert;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.engine.internal.plan.PagedParts;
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
        List<Path> places = Stream.concat(
                        options.cache().stream(), Stream.of(folder.resolve("models"), folder.resolve("visibility")))
                .toList();
        Predicate<String> exists = name -> places.stream().anyMatch(place -> Files.exists(place.resolve(name)));
        for (SceneObject part : planned.scene().objects()) {
            if (part.representation() == Representation.NEURAL && part.model() == null) {
                PlanKey key =
                        new PlanKey(part, options.training(), planned.forced().contains(part));
                for (SceneObject unit :
                        exists.test(key.digest() + MODEL_ENDING) ? List.<SceneObject>of() : unitsOf(key)) {
                    byFile.put(
                            new PlanKey(unit, key.settings(), key.forced()).digest() + MODEL_ENDING,
                            unit.withRepresentation(key.forced() ? Representation.NEURAL : Representation.AUTOMATIC));
                }
            }
            if (part.splats() != null && part.splatNetwork() == null) {
                byFile.put(SceneSplats.fileNameOf(part.splats()), part);
            }
        }
        byFile.keySet().removeIf(exists);
        return byFile;
    }

    /** What is planned on its own: the object, or each region of a paged one. */
    private static List<SceneObject> unitsOf(PlanKey key) {
        if (!key.object().mesh().isPaged()) {
            return List.of(key.object());
        }
        PagedParts parts = new PagedParts(key.object(), !key.isWhole());
        return parts.regions.stream()
                .flatMap(region -> parts.objectOf(region).stream())
                .toList();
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
