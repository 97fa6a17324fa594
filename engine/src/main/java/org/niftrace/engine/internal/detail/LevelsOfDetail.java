package org.niftrace.engine.internal.detail;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.PageCache;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.Proxy;

/**
 * Puts a cut through its pages in the place of each paged mesh of a planned scene. No cut is coarser than the level that the models
 * were fitted to, so a ray that leaves it starts near their surface. Not thread-safe.
 */
public final class LevelsOfDetail {
    /** Only the nearest copies in a tiled world count, since farther ones need no more detail. They are sought this far, in tiles. */
    private static final int MAX_TILE_DISTANCE = 256;

    /** Which triangles of a paged mesh are shown. */
    public enum Mode {
        /** Those that the view needs. */
        BY_VIEW,
        /** The coarsest level, for a preview. */
        COARSEST,
        /** Every triangle. */
        FINEST,
        /** Every triangle under its own number, which visible sets go by. It takes longer to prepare. */
        WHOLE_MESH
    }

    private final Map<SceneObject, PagedObject> objects = new HashMap<>();

    /**
     * Starts at the coarsest levels.
     *
     * @param earlier that of the scene before an edit, from which it keeps what it can
     */
    public LevelsOfDetail(
            Scene planned,
            Map<SceneObject, CompositeModel> plans,
            Function<SceneObject, Mode> modes,
            @Nullable LevelsOfDetail earlier,
            Workers workers) {
        long paged = planned.objects().stream()
                .filter(object -> object.mesh().isPaged())
                .count();
        long pinnedBytes = PageCache.DEFAULT_BUDGET / 2 / Math.max(paged, 1);
        for (SceneObject object : planned.objects()) {
            if (object.mesh().isPaged()) {
                CompositeModel plan = Optional.ofNullable(plans.get(object))
                        .filter(found -> !found.parts().isEmpty())
                        .orElse(null);
                Mode mode = modes.apply(object);
                if (mode == Mode.FINEST || mode == Mode.WHOLE_MESH) {
                    TriangleSets.requireAtOnce(object.mesh());
                }
                PagedObject kept = earlier == null ? null : earlier.objects.get(object);
                boolean keeps = kept != null && kept.mode == mode && Objects.equals(kept.plan, plan);
                objects.put(
                        object,
                        kept != null && keeps ? kept : new PagedObject(object, plan, mode, pinnedBytes, workers));
            }
        }
    }

    /** Chooses the levels for a view of the scene at one time, and returns whether any has changed. */
    public boolean chooseFor(View view, Scene still, ProgressListener listener) {
        if (objects.isEmpty()) {
            return false;
        }
        World world = new World(still, view.eye());
        Map<SceneObject, List<CutChooser.Placed>> placements = new HashMap<>();
        IntConsumer place = id -> placements
                .computeIfAbsent(world.instanceOf(id).object(), added -> new ArrayList<>())
                .add(new CutChooser.Placed(world.transformOf(id), id >= world.untiledCount));
        IntStream.range(0, world.untiledCount)
                .filter(id -> objects.containsKey(world.instanceOf(id).object()))
                .forEach(place);
        Set<SceneObject> sought = world.instances.stream()
                .skip(world.untiledCount)
                .map(Instance::object)
                .filter(objects::containsKey)
                .collect(Collectors.toSet());
        for (int distance = 2; distance <= MAX_TILE_DISTANCE && !sought.isEmpty(); distance *= 2) {
            int[] found = world.idsWithin(distance)
                    .skip(world.untiledCount)
                    .filter(id -> sought.contains(world.instanceOf(id).object()))
                    .toArray();
            for (int id : found) {
                place.accept(id);
                sought.remove(world.instanceOf(id).object());
            }
        }
        CutChooser chooser = new CutChooser(view);
        boolean changed = false;
        for (Map.Entry<SceneObject, PagedObject> entry : objects.entrySet()) {
            PagedObject paged = entry.getValue();
            if (paged.mode == Mode.BY_VIEW) {
                changed |= paged.show(
                        chooser.choose(paged.tree, placements.getOrDefault(entry.getKey(), List.of())), listener);
            }
        }
        return changed;
    }

    public boolean showsTheSameAs(LevelsOfDetail other) {
        return objects.equals(other.objects);
    }

    /** The scene with the current levels in place of its paged objects. */
    public Scene apply(Scene still) {
        return objects.isEmpty()
                ? still
                : still.withEachReplaced(instance -> {
                    PagedObject paged = objects.get(instance.object());
                    return List.of(paged == null ? instance : instance.withObject(paged.shown));
                });
    }

    /** The proxies of the objects that {@link #apply} puts in. */
    public Map<SceneObject, Proxy> proxies() {
        Map<SceneObject, Proxy> proxies = new HashMap<>();
        objects.values()
                .forEach(paged -> Optional.ofNullable(paged.proxy).ifPresent(proxy -> proxies.put(paged.shown, proxy)));
        return proxies;
    }
}
