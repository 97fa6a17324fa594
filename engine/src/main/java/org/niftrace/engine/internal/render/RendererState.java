package org.niftrace.engine.internal.render;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.RayHits;
import org.niftrace.core.internal.ray.WorldRays;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.engine.internal.detail.LevelsOfDetail;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.plan.BackgroundTraining;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.engine.internal.plan.PlanKey;
import org.niftrace.engine.internal.plan.PlanSummary;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.SceneModels;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.engine.internal.visibility.CameraVisibility;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlRasterizer;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;
import org.niftrace.scenes.internal.scenefile.SavedScene;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.cpu.CpuRenderer;
import org.niftrace.wavefront.internal.cpu.SceneQueryTracer;
import org.niftrace.wavefront.internal.film.RenderKey;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * A scene with its models, rasterizers and back end. An edit builds and trains only what has changed, and one that fails leaves
 * the scene as it was. For one thread at a time.
 */
public final class RendererState {
    public final Hardware hardware;

    private final RendererConfig config;
    private final ScenePlanner planner;
    private final SceneModels allModels;
    private final TracedSceneBuilder tracedScenes;
    private PlannedScene plan;
    private SceneModels.Ready models;
    private LevelsOfDetail detail;
    private CameraVisibility visibility;
    private Resources visibilityResources = new Resources();
    /** Null from when the GPU was left until the CPU's is needed. */
    private @Nullable FrameRenderer renderer;

    private @Nullable RenderKey key;

    /** Plans the scene, and gets its models. Closing the resources ends it. */
    public RendererState(Scene scene, RendererConfig config, Resources resources, ProgressListener listener) {
        this.config = config;
        hardware = resources.own(Hardware.open(config, listener), Hardware::close);
        allModels = resources.own(new SceneModels(config, hardware), SceneModels::close);
        resources.onClose(() -> visibilityResources.close());
        planner = new ScenePlanner(config.neuralThreshold());
        plan = planner.plan(scene);
        visibility = new CameraVisibility(plan.scene(), config, hardware, null, visibilityResources, listener);
        models = modelsOf(plan, listener);
        detail = detailOf(plan.scene(), models, visibility, null);
        tracedScenes = new TracedSceneBuilder(
                plan.scene(),
                models.proxies(),
                detail,
                () -> hardware.backend() != RendererConfig.Backend.CUDA,
                hardware.workers(),
                listener);
        resources.onClose(this::closeRenderer);
        hardware.beforeLeavingGpu(this::closeRenderer);
        renderer = newRenderer(listener);
        warnOfBending(listener);
        training().start();
    }

    /** Goes on with another scene, and takes the models that have been trained in the meantime. */
    public void update(Scene scene, ProgressListener listener) {
        if (scene.equals(plan.given()) && !allModels.background().hasResults()) {
            return;
        }
        PlannedScene next = planner.plan(scene);
        Scene before = plan.scene();
        Scene after = next.scene();
        boolean reshaped = !ShadedMesh.areSame(before.allInstances(), after.allInstances())
                || !groupSizesOf(before).equals(groupSizesOf(after));
        boolean keepsVisibility = !reshaped && visibility.servesMoved(before, after);
        Resources unused = Resources.handOver(owned -> {
            CameraVisibility nextVisibility = keepsVisibility
                    ? visibility
                    : new CameraVisibility(after, config, hardware, visibility, owned, listener);
            SceneModels.Ready nextModels = modelsOf(next, listener);
            LevelsOfDetail nextDetail = detailOf(after, nextModels, nextVisibility, detail);
            tracedScenes.changeTo(after, nextModels.proxies(), nextDetail, reshaped);
            detail = nextDetail;
            plan = next;
            models = nextModels;
            visibility = nextVisibility;
            Resources replaced = keepsVisibility ? owned : visibilityResources;
            visibilityResources = keepsVisibility ? visibilityResources : owned;
            return replaced;
        });
        key = null;
        planner.forgetAllBut(plan);
        try (unused) {
            // A GPU's renderer is tied to the rasterizer.
            if (!(renderer instanceof CpuRenderer) && (!keepsVisibility || hasExactSplats())) {
                closeRenderer();
            }
        }
        try {
            renderer(listener).prepare(tracedScenes.current());
        } catch (DeviceException failure) {
            recoverFrom(failure, listener);
            renderer(listener).prepare(tracedScenes.current());
        }
        warnOfBending(listener);
        training().start();
    }

    public BackgroundTraining training() {
        return allModels.background();
    }

    public long accelerationBytes() {
        return renderer(ProgressListener.NONE).accelerationBytes();
    }

    /** The poses of one object count once. */
    public int neuralObjects() {
        Set<BitSet> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
        tracedScenes
                .current()
                .proxies()
                .forEach(proxy -> distinct.add(proxy.exact().apart()));
        return distinct.size();
    }

    /** The parts of all objects, in the poses that were rendered last. */
    public List<PlanSummary.Row> summary() {
        return PlanSummary.withExactPoses(PlanSummary.of(plan, models), tracedScenes.exactByPose());
    }

    /** Writes the scene with the models that its objects have in their own materials. */
    public void save(Path file, ProgressListener listener) {
        List<Instance> wholes = plan.given().allInstances();
        List<Instance> parts = plan.scene().allInstances();
        Map<SceneObject, ConvertedFile> files = new HashMap<>();
        for (int number = 0; number < parts.size(); number++) {
            Instance whole = wholes.get(plan.sources().getInt(number));
            CompositeModel model = models.plans().get(parts.get(number).object());
            if (model != null && whole.material() == null && whole.object().model() == null) {
                files.computeIfAbsent(
                        whole.object(), added -> ConvertedFile.model(stream -> stream.write(ModelFile.encode(model))));
            }
        }
        SavedScene.write(plan.given(), files, file, listener);
    }

    /** Answers ray queries at a frame, on the CPU. */
    public RayHits trace(WorldRays rays, int frame, boolean anyHit, ProgressListener listener) {
        hardware.noteIfOnGpu(listener, "ray queries against a scene run on the CPU");
        TracedScene traced = tracedScenes.forQueriesAt(frame, originFor(rays, listener));
        SceneBvhs bvhs = renderer(listener).cpuBvhs().of(traced);
        RayHits hits = SceneQueryTracer.trace(traced, bvhs, rays, anyHit, hardware.workers(), listener);
        Map<Mesh, IntUnaryOperator> sources = new HashMap<>();
        for (int ray = 0; ray < rays.count(); ray++) {
            int id = hits.instance()[ray];
            if (id >= 0 && hits.triangle()[ray] >= 0) {
                Mesh mesh = MeshInternals.get().restOf(traced.placement(id).shadedMesh.mesh);
                hits.triangle()[ray] =
                        sources.computeIfAbsent(mesh, planner::sourceTriangles).applyAsInt(hits.triangle()[ray]);
            }
            hits.instance()[ray] = id < 0 ? id : sourceInstance(id);
        }
        return hits;
    }

    /** The planned scene. */
    Scene scene() {
        return plan.scene();
    }

    TracedSceneBuilder tracedScenes() {
        return tracedScenes;
    }

    CameraVisibility visibility() {
        return visibility;
    }

    /** For a frame whose camera rays are traced. */
    void warnOfSplatModelsInView(ProgressListener listener) {
        for (SceneObject object : models.plans().keySet()) {
            if (object.hasSplats()) {
                hardware.tellOnce(
                        listener::warning,
                        Quotes.quote(object.name())
                                + " will look gray and blurred, because the camera's rays are traced through its model; use exact geometry");
            }
        }
    }

    FrameRenderer renderer(ProgressListener listener) {
        if (renderer == null) {
            renderer = newRenderer(listener);
        }
        return renderer;
    }

    /** Leaves a GPU that has failed, and its OpenGL context. Throws the failure if that GPU was asked for. */
    void recoverFrom(DeviceException failure, ProgressListener listener) {
        hardware.fallBack(failure, listener);
        if (visibility.rasterizer() instanceof GlRasterizer) {
            visibilityResources.close();
            visibility =
                    new CameraVisibility(plan.scene(), config, hardware, visibility, visibilityResources, listener);
        }
    }

    /** The index in the user's scene of the instance that has an id. The ground comes after all of those. */
    int sourceInstance(int id) {
        int number = tracedScenes.current().world.numberOf(id);
        int untiled = plan.scene().instances().size();
        if (number < untiled || !plan.scene().ground().exists()) {
            return plan.sources().getInt(number);
        }
        return number == untiled
                ? plan.given().allInstances().size()
                : plan.sources().getInt(number - 1);
    }

    /** What a render key says of the scene and its models. */
    RenderKey key() {
        if (key == null) {
            key = SceneDigest.of(plan, config);
            // The digest lacks the planner's revision, which counts where it chose the models.
            if (models.without().containsValue(PartReason.MIRRORED)
                    || models.plans().keySet().stream()
                            .anyMatch(object -> object.model() == null
                                    && !new PlanKey(object, config.training(), false).isWhole())) {
                key = key.with(RenderKey.PLAN, ModelProvider.PLAN_REVISION);
            }
            List<SceneObject> objects = plan.scene().objects();
            List<Integer> untrained = IntStream.range(0, objects.size())
                    .filter(number -> models.without().get(objects.get(number)) == PartReason.UNTRAINED)
                    .boxed()
                    .toList();
            key = untrained.isEmpty() ? key : key.with("untrained objects", untrained);
        }
        return key;
    }

    /** The number of untiled instances, and of those in each kind of tile. */
    private static List<Integer> groupSizesOf(Scene scene) {
        return Stream.concat(
                        Stream.of(scene.instances()),
                        scene.tiling().stream().flatMap(tiling -> tiling.tiles().stream()))
                .map(List::size)
                .toList();
    }

    /** Tiles exist only around one point, so that has to be among the rays. Null leaves an untiled scene's origin where it is. */
    private @Nullable Vector3dc originFor(WorldRays rays, ProgressListener listener) {
        Tiling tiling = plan.scene().tiling().orElse(null);
        if (tiling == null || rays.count() == 0) {
            return null;
        }
        Bounds origins = rays.origins();
        if (Math.hypot(origins.size(0), origins.size(2)) > tiling.far()) {
            listener.warning(
                    "the rays start farther apart than the tiling's far distance, and meet only the tiles within that of their middle;"
                            + " trace those that are near each other together");
        }
        return origins.center();
    }

    private SceneModels.Ready modelsOf(PlannedScene planned, ProgressListener listener) {
        if (config.exactGeometry()) {
            PlannedScene.requireWhole(planned.scene(), "exact geometry");
        }
        return allModels.of(planned, tracesRays(planned.scene()), listener);
    }

    private LevelsOfDetail detailOf(
            Scene planned, SceneModels.Ready ready, CameraVisibility seen, @Nullable LevelsOfDetail earlier) {
        Function<SceneObject, LevelsOfDetail.Mode> modes = object -> {
            if (seen.hasSets()) {
                return LevelsOfDetail.Mode.WHOLE_MESH;
            }
            if (config.exactGeometry() || object.representation() == Representation.EXACT) {
                return LevelsOfDetail.Mode.FINEST;
            }
            // Until its models are trained, each other cut would need a BVH of its own.
            return config.trainingTime() == RendererConfig.TrainingTime.BACKGROUND
                            && !ready.plans().containsKey(object)
                    ? LevelsOfDetail.Mode.COARSEST
                    : LevelsOfDetail.Mode.BY_VIEW;
        };
        return new LevelsOfDetail(planned, ready.plans(), modes, earlier, hardware.workers());
    }

    /** A scene of splats alone needs no ray tracing if primary visibility is rasterized. */
    private boolean tracesRays(Scene planned) {
        return config.primary() == RendererConfig.Primary.TRACED
                || planned.ground().exists()
                || planned.camera()
                        .filter(camera -> new View(camera, 1, 1).isPanorama())
                        .isPresent()
                || !planned.allInstances().stream()
                        .allMatch(instance -> instance.object().hasSplats());
    }

    private boolean hasExactSplats() {
        return tracesRays(plan.scene()) && !tracedScenes.current().exactSplats().isEmpty();
    }

    private void warnOfBending(ProgressListener listener) {
        if (hardware.backend() == RendererConfig.Backend.CUDA
                && plan.scene().allInstances().stream()
                        .anyMatch(instance -> models.plans().containsKey(instance.object())
                                && InstanceRig.of(instance)
                                        .filter(InstanceRig::deforms)
                                        .isPresent())) {
            hardware.tellOnce(
                    listener::warning, "only the CPU bends models, so deforming meshes are traced through BVHs");
        }
    }

    private void closeRenderer() {
        FrameRenderer closing = renderer;
        renderer = null;
        if (closing != null) {
            closing.close();
        }
    }

    private FrameRenderer newRenderer(ProgressListener listener) {
        if (hasExactSplats()) {
            hardware.leaveGpu("only the CPU traces exact splats", listener);
        }
        TracedScene scene = tracedScenes.current();
        Workers workers = hardware.workers();
        Rasterizer rasterizer = visibility.rasterizer();
        return hardware.choose(
                gpu -> gpu.renderer(scene, rasterizer, workers),
                () -> new CpuRenderer(scene, workers, listener),
                listener);
    }
}
