package org.niftrace.engine.internal.detail;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.Proxy;

/**
 * Puts a cut through its pages in the place of each paged mesh of a planned scene. No cut is coarser than the level that the models
 * were fitted to, so a ray that leaves it starts within their error. Not thread-safe.
 */
public final class LevelsOfDetail {
    /** The tiles around the camera whose instances count, since farther ones need no more detail. */
    private static final int NEAR_TILES = 2;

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
        for (SceneObject object : planned.objects()) {
            if (object.mesh().isPaged()) {
                CompositeModel plan = Optional.ofNullable(plans.get(object))
                        .filter(found -> !found.parts().isEmpty())
                        .orElse(null);
                Mode mode = modes.apply(object);
                if (mode == Mode.FINEST || mode == Mode.WHOLE_MESH) {
                    requireInMemory(object);
                }
                PagedObject kept = earlier == null ? null : earlier.objects.get(object);
                boolean keeps = kept != null && kept.mode == mode && Objects.equals(kept.plan, plan);
                objects.put(object, kept != null && keeps ? kept : new PagedObject(object, plan, mode, workers));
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
        world.idsWithin(NEAR_TILES)
                .filter(id -> objects.containsKey(world.instanceOf(id).object()))
                .forEach(id -> placements
                        .computeIfAbsent(world.instanceOf(id).object(), added -> new ArrayList<>())
                        .add(new CutChooser.Placed(world.transformOf(id), id >= world.untiledCount)));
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

    /** Those of the objects that {@link #apply} puts in. */
    public Map<SceneObject, Proxy> proxies() {
        Map<SceneObject, Proxy> proxies = new HashMap<>();
        objects.values()
                .forEach(paged -> Optional.ofNullable(paged.proxy).ifPresent(proxy -> proxies.put(paged.shown, proxy)));
        return proxies;
    }

    private static void requireInMemory(SceneObject object) {
        if (object.mesh().triangleCount() > 2L * Mesh.MAX_TRIANGLES) {
            throw new BadInputException(Quotes.quote(object.name()) + " has "
                    + object.mesh().triangleCount() + " triangles, but exact tracing and visible sets can take "
                    + 2L * Mesh.MAX_TRIANGLES + "; render it with the default geometry and culling");
        }
    }
}
