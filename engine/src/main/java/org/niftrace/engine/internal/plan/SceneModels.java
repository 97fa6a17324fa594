package org.niftrace.engine.internal.plan;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.Proxy;

/** The models that a render traces, for a scene that may be edited. Each is trained once, at the time that the options ask for. Not thread-safe. */
public final class SceneModels implements AutoCloseable {
    /**
     * The models that are ready.
     *
     * @param without for the other neural objects, why they have none
     */
    public record Ready(
            Map<SceneObject, CompositeModel> plans,
            Map<SceneObject, Proxy> proxies,
            Map<SceneObject, PartReason> without) {}

    /** The proxy is null if the plan leaves the tracing as it is. */
    private record Known(CompositeModel plan, @Nullable Proxy proxy) {}

    private final RendererConfig config;
    private final Hardware hardware;
    private final BackgroundTraining background;
    private final Set<String> warnings = new HashSet<>();
    private final Map<ModelInputs, Known> known = new HashMap<>();

    /** What the cache was found to lack. */
    private final Set<ModelInputs> missing = new HashSet<>();

    public SceneModels(RendererConfig config, Hardware hardware) {
        this.config = config;
        this.hardware = hardware;
        background = new BackgroundTraining(config);
    }

    /** Gets a scene's models if it {@code tracesRays}, and forgets all others. It warns once of each that is used though it failed its check. */
    public Ready of(PlannedScene scene, boolean tracesRays, ProgressListener listener) {
        Map<SceneObject, ModelInputs> wanted = new LinkedHashMap<>();
        Map<SceneObject, PartReason> without = new HashMap<>();
        List<SceneObject> objects = config.exactGeometry() || !tracesRays
                ? List.of()
                : scene.scene().objects();
        boolean mirrorsSplats = !objects.isEmpty() && MirroredSplats.existIn(scene.scene());
        for (SceneObject object : objects) {
            if (object.representation() != Representation.NEURAL) {
                continue;
            }
            boolean mirrored = object.hasSplats() && mirrorsSplats;
            if (mirrored && object.model() == null && !scene.forced().contains(object)) {
                without.put(object, PartReason.MIRRORED);
                continue;
            }
            wanted.put(object, ModelInputs.of(object, scene));
            if (mirrored) {
                warnOnce(
                        Quotes.quote(object.name())
                                + " will look gray and mottled in mirrors; give it \"neural\": false and no \"model\"",
                        listener);
            }
        }
        obtain(scene, wanted, listener);
        Set<ModelInputs> kept = new HashSet<>(wanted.values());
        known.keySet().retainAll(kept);
        missing.retainAll(kept);

        Ready ready = new Ready(new LinkedHashMap<>(), new HashMap<>(), without);
        Map<ModelInputs, PlannedScene> untrained = new LinkedHashMap<>();
        wanted.forEach((object, inputs) -> {
            Known found = known.get(inputs);
            if (found == null) {
                without.put(object, PartReason.UNTRAINED);
                untrained.computeIfAbsent(inputs, added -> scene.only(Set.of(object)));
            } else {
                ready.plans.put(object, found.plan);
                Optional.ofNullable(found.proxy).ifPresent(proxy -> ready.proxies.put(object, proxy));
            }
        });
        if (config.trainingTime() == RendererConfig.TrainingTime.BACKGROUND) {
            background.setJobs(untrained);
            if (!untrained.isEmpty()) {
                hardware.noteIfOnGpu(listener, "training in the background runs on the CPU");
            }
        }
        CheckWarnings.of(scene.scene(), ready.plans).forEach(warning -> warnOnce(warning, listener));
        return ready;
    }

    /** The training on other threads, which is idle unless the options ask for it. */
    public BackgroundTraining background() {
        return background;
    }

    @Override
    public void close() {
        background.close();
    }

    private void obtain(PlannedScene scene, Map<SceneObject, ModelInputs> wanted, ProgressListener listener) {
        Map<ModelInputs, CompositeModel> trained = background.takeResults(listener);
        Map<SceneObject, CompositeModel> plans = new LinkedHashMap<>();
        Map<ModelInputs, SceneObject> unknown = new LinkedHashMap<>();
        wanted.forEach((object, inputs) -> {
            CompositeModel plan = trained.remove(inputs);
            if (plan != null) {
                plans.put(object, plan);
            } else if (!known.containsKey(inputs) && !missing.contains(inputs)) {
                unknown.putIfAbsent(inputs, object);
            }
        });
        try {
            if (!unknown.isEmpty()) {
                ModelProvider provider =
                        new ModelProvider(scene.only(Set.copyOf(unknown.values())), config, hardware, listener);
                provider.readNamed();
                unknown.forEach((inputs, object) -> (config.trainingTime() == RendererConfig.TrainingTime.NOW
                                ? Optional.of(provider.planOf(object))
                                : provider.readyPlanOf(object))
                        .ifPresentOrElse(plan -> plans.put(object, plan), () -> missing.add(inputs)));
            }
        } finally {
            // What was trained before a failure or a cancellation is kept.
            Map<SceneObject, Proxy> proxies = ModelProvider.proxies(plans);
            plans.forEach((object, plan) ->
                    known.put(Objects.requireNonNull(wanted.get(object)), new Known(plan, proxies.get(object))));
        }
    }

    private void warnOnce(String warning, ProgressListener listener) {
        if (warnings.add(warning)) {
            listener.warning(warning);
        }
    }
}
