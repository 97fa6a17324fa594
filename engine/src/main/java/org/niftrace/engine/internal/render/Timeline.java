package org.niftrace.engine.internal.render;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.animation.Poser;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.bending.ProxyBender;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Gives what rays meet at any time of a planned scene. Models are bent to each pose, and what has not changed is kept. Not thread-safe. */
final class Timeline {
    /** A pose of a planned object. */
    private record Posed(SceneObject rest, Mesh mesh) {}

    private final Scene planned;
    private final Map<SceneObject, Proxy> proxies;
    private final Poser poser;
    private final boolean bends;
    private final boolean animated;
    private final Map<SceneObject, ProxyBender> benders = new HashMap<>();

    /** Those of the current time. A pose that its models cannot follow has no proxy. */
    private Map<Posed, Optional<Proxy>> bent = Map.of();

    private double time;
    private Scene still;
    private TracedScene traced;

    /** Starts at frame 0. Unless it {@code bends} models, each pose gets a BVH. */
    Timeline(
            Scene planned, Map<SceneObject, Proxy> proxies, boolean bends, Workers workers, ProgressListener listener) {
        this.planned = planned;
        this.proxies = proxies;
        this.bends = bends;
        poser = new Poser(workers);
        animated = !planned.keyFrames().isEmpty();
        still = poser.at(planned, 0);
        traced = new TracedScene(still, proxiesOf(still), listener);
    }

    boolean isAnimated() {
        return animated;
    }

    /** The scene of the time that was asked for last. */
    TracedScene current() {
        return traced;
    }

    TracedScene at(int frame) {
        return at((double) frame, null);
    }

    /** Between frames, in the render space of one of them; for null, in its own. */
    TracedScene at(double frame, @Nullable Vector3dc origin) {
        if (!animated) {
            return traced;
        }
        Scene next = frame == time ? still : poser.at(planned, frame);
        Vector3dc center = origin != null ? origin : TracedScene.originOf(next);
        if (!center.equals(traced.origin)
                || !next.lights().equals(still.lights())
                || !next.allInstances().equals(still.allInstances())) {
            traced = traced.movedTo(next, proxiesOf(next), center);
        }
        still = next;
        time = frame;
        return traced;
    }

    /** By object name, the most triangles that a current pose has taken from its models and made exact. */
    Map<String, Long> exactByPose() {
        Map<String, Long> counts = new HashMap<>();
        bent.forEach((posed, proxy) -> {
            long exact = proxy.map(found -> found.exact().all().cardinality()).orElse(posed.mesh.triangleCount());
            counts.merge(
                    posed.rest.name(),
                    exact
                            - Objects.requireNonNull(proxies.get(posed.rest))
                                    .exact()
                                    .all()
                                    .cardinality(),
                    Math::max);
        });
        return counts;
    }

    private Map<SceneObject, Proxy> proxiesOf(Scene frame) {
        Map<SceneObject, Proxy> all = new HashMap<>(proxies);
        Map<Posed, Optional<Proxy>> earlier = bent;
        Map<Posed, Optional<Proxy>> now = new HashMap<>();
        List<Instance> atRest = planned.allInstances();
        List<Instance> shown = frame.allInstances();
        for (int number = 0; number < shown.size(); number++) {
            SceneObject object = shown.get(number).object();
            SceneObject rest = atRest.get(number).object();
            if (MeshInternals.get().isPosed(object.mesh())
                    && atRest.get(number).rig() != null
                    && proxies.containsKey(rest)) {
                now.computeIfAbsent(
                                new Posed(rest, object.mesh()),
                                posed -> earlier.containsKey(posed) ? earlier.get(posed) : bend(posed))
                        .ifPresent(proxy -> all.put(object, proxy));
            }
        }
        bent = now;
        return all;
    }

    private Optional<Proxy> bend(Posed posed) {
        return bends
                ? benders.computeIfAbsent(
                                posed.rest,
                                rest -> new ProxyBender(rest.mesh(), Objects.requireNonNull(proxies.get(rest))))
                        .bend(posed.mesh)
                : Optional.empty();
    }
}
