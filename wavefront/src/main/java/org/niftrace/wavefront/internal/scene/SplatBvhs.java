package org.niftrace.wavefront.internal.scene;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Splats;
import org.niftrace.splats.internal.trace.GaussianBvh;

/** The BVHs of the splats that have no model. Each is built when it is first needed. Threads may share it. */
public final class SplatBvhs {
    private final Map<Splats, GaussianBvh> built = new ConcurrentHashMap<>();

    /** A camera that sees only splats sends no ray at all, and then none is built. */
    SplatBvhs(TracedScene scene, @Nullable SplatBvhs earlier, Workers workers) {
        if (earlier != null) {
            built.putAll(earlier.built);
            built.keySet().retainAll(scene.exactSplats());
        }
        if (scene.placements().stream().anyMatch(placement -> !placement.radiant)) {
            scene.exactSplats()
                    .forEach(splats -> built.computeIfAbsent(splats, added -> new GaussianBvh(splats, workers)));
        }
    }

    public GaussianBvh of(Splats splats) {
        return built.computeIfAbsent(splats, key -> new GaussianBvh(splats, new Workers(1)));
    }

    long bytes() {
        return built.values().stream().mapToLong(GaussianBvh::bytes).sum();
    }
}
