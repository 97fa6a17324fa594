package org.niftrace.api.internal;

import it.unimi.dsi.fastutil.ints.IntList;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.plan.PlanKey;
import org.niftrace.engine.internal.plan.PlanSummary;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.SceneModels;
import org.niftrace.lsnif.internal.cache.ModelKey;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.scenes.internal.convert.Payload;
import org.niftrace.scenes.internal.convert.SceneFiles;
import org.niftrace.scenes.internal.staging.Framing;
import org.niftrace.wavefront.internal.Stage;
import org.niftrace.wavefront.internal.film.Recipe;

/** A scene that is planned and has its models, from which any frame can be staged. For one thread at a time. */
public final class PreparedScene {
    private final Scene planned;
    private final RendererOptions options;
    private final IntList sources;
    private final boolean animated;
    private final int modelCount;
    private final List<PlanSummary.Row> summary;

    /** Whether the planner chose any models, which the digest does not tell. */
    private final boolean isPlanned;

    private final boolean tracesGaussians;
    private Stage stage;
    private int stagedFrame;
    private final Map<Double, Camera> framings = new HashMap<>();
    private @Nullable String digest;
    private String setsDigest = "";

    public PreparedScene(
            Scene given, PlannedScene plan, RendererOptions options, Hardware hardware, ProgressListener listener) {
        this.options = options;
        planned = plan.scene();
        sources = plan.sources();
        animated = !planned.keyFrames().isEmpty();

        boolean tracesAnything = options.primary() == Primary.TRACED
                || planned.camera()
                        .filter(camera -> new View(camera, 1, 1).isPanorama())
                        .isPresent()
                || !planned.objects().stream().allMatch(SceneObject::hasSplats);
        if (options.geometry() == Geometry.EXACT) {
            requireWhole(planned, "exact geometry");
        }
        Map<SceneObject, CompositeModel> plans = tracesAnything ? plansOf(plan, options, hardware, listener) : Map.of();
        summary = PlanSummary.of(given, plan, options.neuralThreshold(), plans);
        isPlanned = plans.keySet().stream()
                .anyMatch(
                        object -> object.model() == null && !new PlanKey(object, options.training(), false).isWhole());
        stage = Stage.of(planned.at(0), SceneModels.proxies(plans), listener);
        modelCount = stage.traced().proxies().size();
        tracesGaussians = tracesAnything && !stage.traced().exactSplats().isEmpty();
    }

    /** The plans of a scene's neural objects; none for exact geometry. */
    public static Map<SceneObject, CompositeModel> plansOf(
            PlannedScene plan, RendererOptions options, Hardware hardware, ProgressListener listener) {
        return options.geometry() == Geometry.EXACT
                ? Map.of()
                : new SceneModels(
                                plan,
                                options.training(),
                                options.cache().orElse(null),
                                hardware::train,
                                hardware.workers(),
                                listener)
                        .all();
    }

    /** Fails if an object is only a model, or may lack some of its triangles. */
    public static void requireWhole(Scene scene, String need) {
        requireTriangles(scene, need);
        if (scene.trimmedTo().isPresent()) {
            throw new BadInputException("the scene was trimmed to its visible sets, but " + need
                    + " needs all of its triangles; use its source");
        }
    }

    /** Fails if an object is only a model. */
    static void requireTriangles(Scene scene, String need) {
        scene.objects().stream().filter(SceneObject::isOnlyModel).findFirst().ifPresent(object -> {
            throw new BadInputException(object.name() + " is only a model, but " + need + " needs its triangles");
        });
    }

    public Stage stageAt(int frame) {
        if (animated && frame != stagedFrame) {
            stage = stage.movedTo(planned.at(frame));
            stagedFrame = frame;
        }
        return stage;
    }

    /** A scene without a camera is framed once for all of its frames. */
    public Camera cameraAt(int frame, double aspect) {
        return planned.camera()
                .map(camera -> camera.at(frame))
                .orElseGet(() -> framings.computeIfAbsent(aspect, key -> Framing.of(planned, aspect)));
    }

    /** For an id of the last frame that was staged, the place of its instance among all of the given scene's. */
    public int sourceOf(int id) {
        return sources.getInt(stage.traced().world.numberOf(id));
    }

    /** Whether rays can meet splats that have no model. A scene of splats alone needs no ray after the camera's. */
    public boolean tracesGaussians() {
        return tracesGaussians;
    }

    public List<PlanSummary.Row> summary() {
        return summary;
    }

    public int modelCount() {
        return modelCount;
    }

    /** Adds what tells this scene from any other, wherever its files lie. The first call reads all of its triangles. */
    public Recipe addTo(Recipe recipe) {
        if (digest == null) {
            setsDigest = SceneSets.digestOf(planned, options);
            Map<SceneObject, Payload> models = new HashMap<>();
            for (SceneObject object : planned.objects()) {
                if (object.representation() == Representation.NEURAL && options.geometry() == Geometry.NEURAL) {
                    models.put(object, Payload.model(identityOfModel(object), file -> {}));
                }
            }
            Scene seen = planned.toBuilder()
                    .cameras(planned.camera().stream().toList())
                    .build();
            String text = SceneFiles.trained(seen, models).text(Payload::name);
            digest = Digests.of(stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)));
        }
        Recipe withScene = recipe.with("sets", setsDigest)
                .with("geometry", options.geometry().label())
                .with(Recipe.SCENE, digest);
        return isPlanned ? withScene.with(Recipe.PLAN, SceneModels.PLAN_REVISION) : withScene;
    }

    /** Machines that each train a model from the same recipe may share a render. */
    private String identityOfModel(SceneObject object) {
        Path file = object.model();
        return file != null ? Digests.of(file) : ModelKey.of(object, options.training());
    }
}
