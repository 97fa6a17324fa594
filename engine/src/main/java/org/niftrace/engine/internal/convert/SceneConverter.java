package org.niftrace.engine.internal.convert;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.WorkFolders;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.plan.CheckWarnings;
import org.niftrace.engine.internal.plan.MirroredSplats;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.engine.internal.plan.PlanSummary;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.engine.internal.visibility.SceneSplats;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.scenes.internal.convert.ConvertedFolder;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;
import org.niftrace.scenes.internal.scenefile.SceneWriter;
import org.niftrace.scenes.internal.scenefile.SideFiles;
import org.niftrace.splats.internal.trace.GaussianBvh;

/** Trains a scene's models, and writes them with its other files into a folder. It is used once. */
public final class SceneConverter {
    /**
     * One of the scene's objects.
     *
     * @param name its key in the converted scene
     * @param model null if no instance uses one
     */
    public record Row(
            String name,
            SceneObject object,
            int instances,
            long bvhBytes,
            @Nullable CompositeModel model) {}

    public record Result(List<Row> rows, long triangles, long trianglesKept, List<PlanSummary.Row> summary) {}

    /** About the most that models take for a triangle that they were fitted to. */
    private static final long MODEL_BYTES_PER_TRIANGLE = 8;

    private final Path folder;
    private final RendererConfig options;
    private final Workers workers;
    private final ProgressListener listener;
    private final Hardware hardware;
    private final SceneSplats splats;
    private final Map<String, CompositeModel> modelsByFile = new HashMap<>();
    private final Map<Mesh, Long> bvhBytes = new HashMap<>();

    public SceneConverter(Path folder, RendererConfig options, Hardware hardware, ProgressListener listener) {
        this.folder = folder;
        this.options = options;
        workers = hardware.workers();
        this.listener = listener;
        this.hardware = hardware;
        splats = new SceneSplats(options, hardware, listener);
    }

    /**
     * Writes the folder.
     *
     * @param meshes whether to keep the triangles that models replace
     * @param sets the visible sets to trim to
     */
    public Result convert(Scene given, boolean meshes, Optional<Path> sets) {
        requireRoom(given);
        ScenePlanner planner = new ScenePlanner(options.neuralThreshold());
        Scene scene = MirroredSplats.taggedExact(
                given.withEachReplaced(instance -> List.of(planner.applyOverride(instance))));
        PlannedScene planned = ScenePlanner.plan(scene, options.neuralThreshold());
        ModelProvider trained = new ModelProvider(planned, options, hardware, listener);
        trained.readNamed();
        Map<SceneObject, SceneObject> neuralParts = planned.neuralParts();
        Map<SceneObject, ConvertedFile> models = new HashMap<>();
        neuralParts.forEach((whole, part) -> models.put(whole, modelOf(part, trained)));
        SideFiles files = meshes
                ? filesOf(planned, models, trained, sets)
                : MeshlessScene.of(planned, planned.modelsOfParts(models), trained);
        List<ConvertedFile> networks = new ArrayList<>();
        for (SceneObject object : scene.objects()) {
            if (object.splats() != null) {
                networks.add(splats.networkFileOf(object));
                files.addNetwork(object.splats(), networks.get(networks.size() - 1));
            }
        }
        try (ConvertedFolder output = ConvertedFolder.open(folder, () -> files.text(ConvertedFile::name), listener)) {
            Map<SceneObject, Long> placements = scene.allInstances().stream()
                    .collect(Collectors.groupingBy(Instance::object, Collectors.counting()));
            List<Row> rows = new ArrayList<>();
            Map<SceneObject, CompositeModel> composites = new LinkedHashMap<>();
            SceneWriter.assetNames(scene).forEach((object, name) -> {
                SceneObject part = neuralParts.get(object);
                CompositeModel model = null;
                if (part != null) {
                    model = stored(name, output.store(Objects.requireNonNull(models.get(object))));
                    composites.put(part, part.model() != null ? trained.planOf(part) : model);
                }
                rows.add(new Row(
                        name, object, placements.getOrDefault(object, 0L).intValue(), bvhBytesOf(object), model));
            });
            trained.finish();
            CheckWarnings.of(planned.scene(), composites).forEach(listener::warning);
            networks.forEach(output::store);
            Progress writing = new Progress(listener, "Writing meshes and textures", 1);
            String text = files.text(output::store);
            writing.advance(1);
            output.complete(text);
            return new Result(rows, triangles(scene), triangles(files.scene()), PlanSummary.of(planned, composites));
        }
    }

    /** Only paged meshes are large enough, and take long enough to train, for a late failure to matter. */
    private void requireRoom(Scene scene) {
        long bytes = scene.objects().stream()
                .flatMap(object -> PageTree.of(object.mesh()).stream())
                .distinct()
                .filter(tree ->
                        Files.notExists(folder.resolve(ConvertedFile.of(tree).name())))
                .mapToLong(tree -> tree.file.size + MODEL_BYTES_PER_TRIANGLE * tree.trianglesOf(tree.roots()))
                .sum();
        WorkFolders.requireRoom(folder, bytes, "the converted scene", "choose another folder");
    }

    private SideFiles filesOf(
            PlannedScene planned, Map<SceneObject, ConvertedFile> models, ModelProvider trained, Optional<Path> sets) {
        if (sets.isEmpty()) {
            return SideFiles.trained(planned.given(), models);
        }
        PlannedScene.requireWhole(planned.given(), "trimming");
        return TrimmedScene.of(planned, planned.modelsOfParts(models), trained, sets.get(), workers);
    }

    private static long triangles(Scene scene) {
        return scene.objects().stream()
                .mapToLong(object -> object.mesh().triangleCount())
                .sum();
    }

    /** A missing model is trained only when the folder asks for it. */
    private ConvertedFile modelOf(SceneObject part, ModelProvider trained) {
        Progress.checkCancelled(listener);
        Path named = part.model();
        return named != null
                ? ConvertedFile.copyOfModel(named, folder)
                : ConvertedFile.model(trained.digestOf(part), file -> ModelFile.write(trained.planOf(part), file));
    }

    private CompositeModel stored(String objectName, String file) {
        return modelsByFile.computeIfAbsent(file, name -> {
            CompositeModel model = ModelFile.read(folder.resolve(name));
            model.onlyRayModel()
                    .flatMap(only -> CheckWarnings.ofAccuracy(objectName, only))
                    .ifPresent(listener::warning);
            return model;
        });
    }

    private long bvhBytesOf(SceneObject object) {
        Progress.checkCancelled(listener);
        Splats own = object.splats();
        return bvhBytes.computeIfAbsent(object.mesh(), mesh -> {
            if (own != null) {
                return new GaussianBvh(own, workers).bytes();
            }
            if (mesh.isPaged()) {
                return (long) TriangleBvh.BYTES_PER_TRIANGLE * mesh.triangleCount();
            }
            return object.hasTriangles() ? TriangleBvh.build(mesh, workers).bytes() : 0;
        });
    }
}
