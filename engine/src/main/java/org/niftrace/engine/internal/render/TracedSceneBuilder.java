package org.niftrace.engine.internal.render;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.animation.Poser;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.GroundPlane;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.detail.LevelsOfDetail;
import org.niftrace.lsnif.internal.bending.ProxyBender;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Builds what rays meet at any time of a planned scene. Models are bent to each pose, and what has not changed is kept. Not thread-safe. */
final class TracedSceneBuilder {
    /** A pose of a planned object. */
    private record Posed(SceneObject rest, Mesh mesh) {}

    private final Poser poser;
    private final BooleanSupplier bends;
    private final Map<SceneObject, ProxyBender> benders = new HashMap<>();
    private Scene planned;
    private Map<SceneObject, Proxy> proxies;
    private LevelsOfDetail detail;
    private boolean animated;

    /** Those of the current time. A pose that its models cannot follow has no proxy. */
    private Map<Posed, Optional<Proxy>> bent = new HashMap<>();

    private double time;
    private Scene still;

    /** The still with its levels of detail and its ground. */
    private Scene shown;

    private TracedScene traced;

    /** Starts at frame 0. Unless it {@code bends} models, each pose gets a BVH. */
    TracedSceneBuilder(
            Scene planned,
            Map<SceneObject, Proxy> proxies,
            LevelsOfDetail detail,
            BooleanSupplier bends,
            Workers workers,
            ProgressListener listener) {
        this.planned = planned;
        this.proxies = proxies;
        this.detail = detail;
        this.bends = bends;
        poser = new Poser(workers);
        animated = !planned.keyFrames().isEmpty();
        still = poser.at(planned, 0);
        shown = withGround(detail.apply(still), true);
        traced = new TracedScene(shown, proxiesOf(still), listener);
    }

    /** Goes on with an edit of its scene, or with other proxies, at the current time. Unless {@code reshaped}, only transforms, cameras and lights differ. */
    void changeTo(Scene edited, Map<SceneObject, Proxy> newProxies, LevelsOfDetail newDetail, boolean reshaped) {
        boolean moves = !edited.keyFrames().isEmpty();
        Scene next = moves ? poser.at(edited, time) : edited;
        Scene nextShown = withGround(newDetail.apply(next), true);
        Vector3dc origin = TracedScene.originOf(next);
        TracedScene.requireInReach(nextShown, origin);
        boolean keepsShapes = !reshaped && newProxies.equals(proxies) && newDetail.showsTheSameAs(detail);
        if (!keepsShapes) {
            Predicate<SceneObject> isStale = rest -> !Objects.equals(newProxies.get(rest), proxies.get(rest));
            benders.keySet().removeIf(isStale);
            bent.keySet().removeIf(posed -> isStale.test(posed.rest));
        }
        planned = edited;
        proxies = newProxies;
        detail = newDetail;
        animated = moves;
        still = next;
        shown = nextShown;
        traced = keepsShapes
                ? traced.movedTo(shown, proxiesOf(next), origin)
                : traced.changedTo(shown, proxiesOf(next), origin);
    }

    boolean isAnimated() {
        return animated;
    }

    /** The scene of the time that was asked for last. */
    TracedScene current() {
        return traced;
    }

    TracedScene at(int frame) {
        return at(frame, null, true);
    }

    /** As {@link #at(int)}, with the levels of detail that a view needs. They stay until this is called again. */
    TracedScene seenAt(int frame, View view, ProgressListener listener) {
        Scene next = stillAt(frame);
        if (detail.chooseFor(view, next, listener)) {
            shown = withGround(detail.apply(next), true);
            traced = traced.changedTo(shown, proxiesOf(next), TracedScene.originOf(next));
        }
        return at(next, frame, null, true);
    }

    /** Between frames, in the render space of one of them. */
    TracedScene at(double frame, Vector3dc origin) {
        return at(frame, origin, true);
    }

    /** For ray queries, which meet a matte ground from both sides, and no shadow catcher. */
    TracedScene forQueriesAt(int frame, @Nullable Vector3dc origin) {
        return at(frame, origin, false);
    }

    private TracedScene at(double frame, @Nullable Vector3dc origin, boolean forCamera) {
        return at(stillAt(frame), frame, origin, forCamera);
    }

    private Scene stillAt(double frame) {
        return frame == time || !animated ? still : poser.at(planned, frame);
    }

    private TracedScene at(Scene next, double frame, @Nullable Vector3dc origin, boolean forCamera) {
        Scene nextShown = withGround(detail.apply(next), forCamera);
        Vector3dc center = origin != null ? origin : TracedScene.originOf(next);
        if (!center.equals(traced.origin)
                || !nextShown.lights().equals(shown.lights())
                || !nextShown.allInstances().equals(shown.allInstances())) {
            traced = traced.movedTo(nextShown, proxiesOf(next), center);
        }
        still = next;
        shown = nextShown;
        time = frame;
        return traced;
    }

    private static Scene withGround(Scene still, boolean forCamera) {
        Ground ground = still.ground();
        return GroundPlane.addTo(
                still,
                forCamera
                        ? still.camera()
                                .map(camera -> camera.position().y() > ground.height())
                                .orElse(true)
                        : ground.kind() == Ground.Kind.MATTE);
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
        all.putAll(detail.proxies());
        Map<Posed, Optional<Proxy>> earlier = bent;
        Map<Posed, Optional<Proxy>> now = new HashMap<>();
        List<Instance> atRest = planned.allInstances();
        List<Instance> inPose = frame.allInstances();
        for (int number = 0; number < inPose.size(); number++) {
            SceneObject object = inPose.get(number).object();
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
        return bends.getAsBoolean()
                ? benders.computeIfAbsent(
                                posed.rest,
                                rest -> new ProxyBender(rest.mesh(), Objects.requireNonNull(proxies.get(rest))))
                        .bend(posed.mesh)
                : Optional.empty();
    }
}
