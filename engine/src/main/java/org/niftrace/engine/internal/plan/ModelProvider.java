package org.niftrace.engine.internal.plan;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.cache.ModelCache;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** Supplies the plan and models of each neural object: from the file that it names, from the cache, or by training. */
public final class ModelProvider {
    public static final int PLAN_REVISION = MeshPlanner.REVISION;

    private final PlannedScene scene;
    private final TrainingSettings settings;
    private final ModelCache cache;
    private final boolean hasCache;
    private final Hardware hardware;
    private final ProgressListener listener;
    private final NamedModels named;
    private final PlanProgress progress;
    private final Map<SceneObject, String> digests = new HashMap<>();
    private final Map<String, CompositeModel> plans = new HashMap<>();

    /** Without a cache folder, what is trained lasts only as long as this does. */
    public ModelProvider(PlannedScene scene, RendererConfig config, Hardware hardware, ProgressListener listener) {
        this.scene = scene;
        this.listener = listener;
        settings = config.training();
        this.hardware = hardware;
        cache = new ModelCache(config.cache().orElse(null), listener);
        hasCache = config.cache().isPresent();
        named = new NamedModels(scene.scene(), cache, hardware.workers(), listener);
        progress = new PlanProgress(
                listener,
                neuralObjects().stream()
                        .filter(object ->
                                object.model() == null && !keyOf(object).isWhole())
                        .mapToLong(object -> object.mesh().triangleCount())
                        .sum());
    }

    private List<SceneObject> neuralObjects() {
        return scene.scene().objects().stream()
                .filter(object -> object.representation() == Representation.NEURAL)
                .toList();
    }

    /**
     * Reads the files that objects name, so that a bad one fails before any training.
     *
     * @throws BadInputException if one cannot be read or does not fit its object
     */
    public void readNamed() {
        neuralObjects().stream().filter(object -> object.model() != null).forEach(named::read);
    }

    /** An object's plan, if it takes no training. */
    Optional<CompositeModel> readyPlanOf(SceneObject object) {
        if (object.model() != null) {
            return Optional.of(named.checked(object));
        }
        if (!hasCache) {
            return Optional.empty();
        }
        String digest = digestOf(object);
        return Optional.ofNullable(plans.computeIfAbsent(
                digest,
                key -> cache.find(digest + ".nif", ModelFile::read)
                        .map(plan -> object.hasSplats()
                                ? CompositeModel.whole(plan.parts().get(0).model(), PartReason.SPLATS, null)
                                : plan)
                        .orElse(null)));
    }

    public CompositeModel planOf(SceneObject object) {
        if (object.model() != null) {
            return named.checked(object);
        }
        PlanKey key = keyOf(object);
        long start = progress.done();
        CompositeModel plan = plans.computeIfAbsent(
                digestOf(object),
                digest -> object.hasSplats()
                        ? CompositeModel.whole(rayModel(object, settings, listener), PartReason.SPLATS, null)
                        : cache.obtain(
                                digest + ".nif",
                                object.name(),
                                ModelFile::read,
                                () -> object.mesh().isPaged() ? makeByRegion(key) : make(key, progress),
                                ModelFile::write));
        progress.advanceTo(start + (key.isWhole() ? 0 : object.mesh().triangleCount()));
        return plan;
    }

    /** An object's plan, if it keeps any triangles exact. Never trains a whole-object model, which keeps none. */
    public Optional<CompositeModel> planWithExactTriangles(SceneObject object) {
        if (object.model() == null && keyOf(object).isWhole()) {
            return Optional.empty();
        }
        return Optional.of(object.model() != null ? named.read(object) : planOf(object))
                .filter(plan -> !plan.exactCounts().isEmpty());
    }

    /** Ends the progress bar, for a caller that has not asked for every plan. */
    public void finish() {
        progress.advanceTo(Long.MAX_VALUE);
    }

    private PlanKey keyOf(SceneObject object) {
        return new PlanKey(object, settings, scene.forced().contains(object));
    }

    /** The {@link PlanKey#digest}, computed once per object. */
    public String digestOf(SceneObject object) {
        return digests.computeIfAbsent(object, key -> keyOf(object).digest());
    }

    /** The proxy that rays intersect for each object whose plan has models or copies. Equal objects share one. */
    public static Map<SceneObject, Proxy> proxies(Map<SceneObject, CompositeModel> plans) {
        IdentityHashMap<CompositeModel, IdentityHashMap<Object, Proxy>> shared = new IdentityHashMap<>();
        Map<SceneObject, Proxy> proxies = new HashMap<>();
        plans.forEach((object, plan) -> {
            if (plan.changesTracing()) {
                // Exact triangle indices belong to one mesh, so only objects with that mesh can share the proxy.
                Object numbering = plan.exact().count() == 0 ? plan.exact() : object.mesh();
                proxies.put(
                        object,
                        shared.computeIfAbsent(plan, key -> new IdentityHashMap<>())
                                .computeIfAbsent(
                                        numbering,
                                        key -> new Proxy(plan.parts(), plan.materials(), exactOf(object, plan))));
            }
        });
        return proxies;
    }

    /** The numbers of an object's triangles that its plan lists as exact. */
    public static ExactTriangles.Numbers exactOf(SceneObject object, CompositeModel plan) {
        // Those of a paged mesh depend on its level of detail.
        return object.hasTriangles() && !object.mesh().isPaged()
                ? plan.exact().findIn(object.mesh()).orElseThrow(() -> NamedModels.wrongMesh(object))
                : ExactTriangles.Numbers.none();
    }

    /** Each region's plan is cached as soon as it is made, so a conversion that was killed goes on from there. */
    private CompositeModel makeByRegion(PlanKey key) {
        PagedParts parts = new PagedParts(key.object(), !key.isWhole());
        JoinedPlan joined = new JoinedPlan(key.object().mesh());
        double share = (double) key.object().mesh().triangleCount()
                / parts.regions.stream().mapToLong(PagedParts.Region::triangles).sum();
        progress.report();
        for (PagedParts.Region region : parts.regions) {
            long start = progress.done();
            long triangles = key.isWhole() ? 0 : Math.round(share * region.triangles());
            ProgressListener ofRegion = progress.forNext(triangles);
            Optional<RegionPlan> plan = parts.objectOf(region).map(object -> planRegion(key, object, ofRegion));
            if (parts.regions.size() > 1 && plan.filter(RegionPlan::isPorous).isPresent()) {
                // Where porous models overlap, each would stop its share of the rays.
                plan = parts.objectOf(region.withoutMargin()).map(object -> planRegion(key, object, ofRegion));
            }
            plan.ifPresent(made -> joined.add(region, made.mesh, made.plan));
            progress.advanceTo(start + triangles);
        }
        return joined.finish();
    }

    private record RegionPlan(Mesh mesh, CompositeModel plan) {
        boolean isPorous() {
            return plan.parts().stream().anyMatch(part -> part.model().porous());
        }
    }

    private RegionPlan planRegion(PlanKey whole, SceneObject region, ProgressListener ofRegion) {
        PlanKey key = new PlanKey(region, settings, whole.forced());
        PlanProgress own = new PlanProgress(ofRegion, region.mesh().triangleCount());
        return new RegionPlan(
                region.mesh(),
                cache.obtain(
                        key.digest() + ".nif", region.name(), ModelFile::read, () -> make(key, own), ModelFile::write));
    }

    private CompositeModel make(PlanKey key, PlanProgress bar) {
        SceneObject object = key.object();
        if (key.isWhole()) {
            return NamedModels.check(object, rayModel(object, settings, listener), hardware.workers());
        }
        hardware.noteIfOnGpu(listener, "meshes are planned, and the models of their surfaces trained, on the CPU");
        bar.report();
        return new MeshPlanner(object, settings, key.forced(), this::rayModel, hardware.workers(), bar).plan();
    }

    private NeuralModel rayModel(SceneObject object, TrainingSettings suited, ProgressListener progressListener) {
        return cache.modelOf(object, suited, () -> hardware.train(object, suited, progressListener));
    }
}
