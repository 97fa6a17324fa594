package org.niftrace.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.internal.AccuracyWarnings;
import org.niftrace.api.internal.Hardware;
import org.niftrace.api.internal.MeshlessScene;
import org.niftrace.api.internal.PreparedScene;
import org.niftrace.api.internal.SceneSplats;
import org.niftrace.api.internal.TrimmedScene;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.engine.internal.plan.CheckWarnings;
import org.niftrace.engine.internal.plan.PlanSummary;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.SceneModels;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.scenes.internal.convert.ConvertedFolder;
import org.niftrace.scenes.internal.convert.Payload;
import org.niftrace.scenes.internal.convert.SceneFiles;
import org.niftrace.splats.internal.trace.GaussianBvh;

/**
 * Trains a scene's models once, and writes them into a folder with everything else that the scene needs. The folder's
 * {@code scene.json} gives the same picture without training, wherever it is moved. Its placements, lights and cameras
 * can be edited.
 *
 * <pre>{@code
 * Conversion conversion = Converter.convert(Scenes.load(Path.of("room.glb")), Path.of("room"));
 * Scene converted = Scenes.load(conversion.sceneFile());
 * }</pre>
 */
public final class Converter {
    private final Path folder;
    private final ConversionOptions options;
    private final Workers workers;
    private final ProgressListener listener;
    private final Hardware hardware;
    private final SceneSplats splats;
    private final Map<String, Model> modelsByFile = new HashMap<>();
    private final Map<Mesh, Long> bvhBytes = new HashMap<>();

    private Converter(Path folder, ConversionOptions options, Hardware hardware, ProgressListener listener) {
        this.folder = folder;
        this.options = options;
        workers = hardware.workers();
        this.listener = listener;
        this.hardware = hardware;
        splats = new SceneSplats(options.cache().orElse(null), hardware, listener);
    }

    /** Converts with the default options and without a listener, so that warnings are lost. */
    public static Conversion convert(Scene scene, Path folder) {
        return convert(scene, folder, ConversionOptions.builder().build(), ProgressListener.NONE);
    }

    /**
     * Converts a scene into a folder, which is created if need be. Whatever the folder already has is neither trained
     * nor written again, so a conversion that was cancelled or killed resumes. Conversions into one folder take turns.
     *
     * @throws BadInputException before any training, if the folder cannot be written, if it has a {@code scene.json}
     *     that the user wrote or edited, or if an object names a model that does not fit it
     */
    public static Conversion convert(Scene scene, Path folder, ConversionOptions options, ProgressListener listener) {
        try (Hardware hardware = Hardware.open(options.backend(), options.threads(), listener)) {
            return new Converter(folder, options, hardware, listener).convert(scene);
        }
    }

    private Conversion convert(Scene given) {
        ScenePlanner planner = new ScenePlanner(options.neuralThreshold());
        Scene scene = given.withEachReplaced(instance -> List.of(planner.dress(instance)));
        PlannedScene planned = PlannedScene.of(scene, options.neuralThreshold());
        SceneModels trained = new SceneModels(
                planned, options.training(), options.cache().orElse(null), hardware::train, workers, listener);
        trained.readNamed();
        List<ObjectPlan> plans = ObjectPlan.of(scene, planned);
        Map<SceneObject, Payload> models = new HashMap<>();
        for (ObjectPlan plan : plans) {
            Optional.ofNullable(plan.neuralPart()).ifPresent(part -> models.put(plan.object(), modelOf(part, trained)));
        }
        SceneFiles files = filesOf(scene, planned, models, trained);
        List<Payload> networks = new ArrayList<>();
        for (SceneObject object : scene.objects()) {
            if (object.splats() != null) {
                networks.add(splats.networkFileOf(object));
                files.addNetwork(object.splats(), networks.get(networks.size() - 1));
            }
        }
        try (ConvertedFolder output = ConvertedFolder.open(folder, () -> files.text(Payload::name), listener)) {
            List<ConvertedObject> rows = new ArrayList<>();
            Map<SceneObject, CompositeModel> composites = new LinkedHashMap<>();
            for (ObjectPlan plan : plans) {
                SceneObject part = plan.neuralPart();
                Model model = null;
                if (part != null) {
                    model = stored(plan, output.store(Objects.requireNonNull(models.get(plan.object()))));
                    composites.put(part, part.model() != null ? trained.planOf(part) : model.trained());
                }
                rows.add(row(plan, model));
            }
            trained.finish();
            CheckWarnings.of(planned.scene(), composites).forEach(listener::warning);
            networks.forEach(output::store);
            Progress writing = new Progress(listener, "Writing meshes and textures", 1);
            String text = files.text(output::store);
            writing.advance(1);
            output.complete(text);
            return new Conversion(
                    folder.resolve(ConvertedFolder.SCENE),
                    rows,
                    triangles(scene),
                    triangles(files.scene()),
                    new ScenePlan(PlanSummary.of(scene, planned, options.neuralThreshold(), composites)));
        }
    }

    private SceneFiles filesOf(
            Scene scene, PlannedScene planned, Map<SceneObject, Payload> models, SceneModels trained) {
        if (!options.meshes()) {
            return MeshlessScene.of(planned, planned.modelsOfParts(scene, models), trained);
        }
        Optional<Path> sets = options.trimmedTo();
        sets.ifPresent(file -> PreparedScene.requireWhole(scene, "trimming"));
        return sets.map(file -> TrimmedScene.of(planned, planned.modelsOfParts(scene, models), trained, file, workers))
                .orElseGet(() -> SceneFiles.trained(scene, models));
    }

    private static long triangles(Scene scene) {
        return scene.objects().stream()
                .mapToLong(object -> object.mesh().triangleCount())
                .sum();
    }

    /** A missing model is trained only when the folder asks for it. */
    private Payload modelOf(SceneObject part, SceneModels trained) {
        Progress.checkCancelled(listener);
        Path named = part.model();
        return named != null
                ? Payload.copyOfModel(named, folder)
                : Payload.model(trained.digestOf(part), file -> ModelFile.write(trained.planOf(part), file));
    }

    private Model stored(ObjectPlan plan, String file) {
        return modelsByFile.computeIfAbsent(file, name -> {
            Model model = Model.load(folder.resolve(name));
            if (model.trained().onlyRayModel().isPresent()) {
                AccuracyWarnings.of(plan.name(), model.accuracy(), model.isPorous())
                        .ifPresent(listener::warning);
            }
            return model;
        });
    }

    private ConvertedObject row(ObjectPlan plan, @Nullable Model model) {
        Progress.checkCancelled(listener);
        Mesh mesh = plan.object().mesh();
        Splats own = plan.object().splats();
        boolean isNeural = model != null && !model.trained().parts().isEmpty();
        return new ConvertedObject(
                plan.name(),
                mesh.triangleCount(),
                own == null ? 0 : own.count(),
                plan.instances(),
                bvhBytes.computeIfAbsent(
                        mesh,
                        key -> own != null
                                ? new GaussianBvh(own, workers).bytes()
                                : mesh.triangleCount() == 0
                                        ? 0
                                        : TriangleBvh.build(mesh, workers).bytes()),
                isNeural ? model : null,
                isNeural ? null : plan.exactReason(options.neuralThreshold()));
    }
}
