package org.niftrace.api.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Model;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.plan.PlanKey;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.SceneModels;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.scenes.internal.convert.ConvertedFolder;
import org.niftrace.scenes.internal.convert.Payload;
import org.niftrace.scenes.internal.convert.SceneFiles;

/** Scenes and trainings as folders that hold all they need, for another machine to take up. */
public final class SceneCopies {
    /** One file that a conversion would have to train: its name in a cache, and the object that it is trained on. */
    public record Training(String fileName, SceneObject object) {}

    private SceneCopies() {}

    /** Writes a scene without any model, and returns its file. */
    public static Path writeUntrained(Scene scene, Path folder, ProgressListener listener) {
        SceneFiles files = SceneFiles.untrained(scene);
        try (ConvertedFolder output = ConvertedFolder.open(folder, () -> files.text(Payload::name), listener)) {
            output.complete(files.text(output::store));
        }
        return folder.resolve(ConvertedFolder.SCENE);
    }

    /** Those that neither the cache nor the folder of the conversion has yet. */
    public static List<Training> missing(Scene scene, ConversionOptions options, Path cache, Path folder) {
        Map<String, SceneObject> byFile = new LinkedHashMap<>();
        PlannedScene planned = PlannedScene.of(scene, options.neuralThreshold());
        for (SceneObject part : planned.scene().objects()) {
            if (part.representation() == Representation.NEURAL && part.model() == null) {
                boolean forced = planned.forced().contains(part);
                byFile.put(
                        new PlanKey(part, options.training(), forced).digest() + "." + Model.EXTENSION,
                        forced ? part : part.withRepresentation(Representation.AUTOMATIC));
            }
            if (part.splats() != null && part.splatNetwork() == null) {
                byFile.put(SceneSplats.fileNameOf(part.splats()), part);
            }
        }
        return byFile.entrySet().stream()
                .filter(file -> Stream.of(cache, folder.resolve("models"), folder.resolve("visibility"))
                        .noneMatch(place -> Files.exists(place.resolve(file.getKey()))))
                .map(file -> new Training(file.getKey(), file.getValue()))
                .toList();
    }

    /** Trains one of those, on the only object of a scene file. The file's extension tells what it is. */
    public static void train(Path sceneFile, Path file, RendererOptions options, ProgressListener listener) {
        PlannedScene planned = PlannedScene.of(Scenes.load(sceneFile), 0);
        SceneObject object = planned.scene().objects().get(0);
        try (Hardware hardware = Hardware.open(options.backend(), options.threads(), listener)) {
            if (CommandFiles.isModel(file)) {
                ModelFile.write(
                        new SceneModels(
                                        planned,
                                        options.training(),
                                        null,
                                        hardware::train,
                                        hardware.workers(),
                                        listener)
                                .planOf(object),
                        file);
            } else {
                new SceneSplats(null, hardware, listener)
                        .networkFileOf(object)
                        .writer()
                        .accept(file);
            }
        }
    }

    /** Puts a trained file into a cache, whole or not at all. */
    public static void keep(byte[] content, Path file) {
        OutputFiles.write(file, content);
    }
}
