package org.niftrace.visibility.internal.occlusion;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.View;
import org.niftrace.raster.internal.Canvas;
import org.niftrace.raster.internal.Culler;
import org.niftrace.raster.internal.DrawnScene;

/** Frustum culling, culling by a {@link Selection} and, if {@code skipsHidden} is set, occlusion culling. */
public final class HierarchyCuller implements Culler {
    /** A history is dropped after this many passes without its canvas. A panorama takes six passes at a time. */
    private static final int KEPT_PASSES = 12;

    /** Identifies a canvas. A panorama's faces have the same samples, so the view axis tells them apart. */
    private record Place(Region samples, int axis) {}

    private record Kept(History history, long pass) {}

    private final boolean skipsHidden;
    private final Selection.Source selections;
    private final Workers workers;
    private final Map<Place, Kept> histories = new ConcurrentHashMap<>();
    private @Nullable InstanceTrees trees;
    private long passes;

    public HierarchyCuller(boolean skipsHidden, Selection.Source selections, Workers workers) {
        this.skipsHidden = skipsHidden;
        this.selections = selections;
        this.workers = workers;
    }

    /** Plain occlusion culling. */
    public static HierarchyCuller occlusion(Workers workers) {
        return new HierarchyCuller(true, Selection.Source.ALL, workers);
    }

    @Override
    public Consumer<Canvas> begin(DrawnScene scene) {
        InstanceTrees current =
                trees != null && trees.serves(scene.world) ? trees : new InstanceTrees(scene.world, workers);
        trees = current;
        Selection selection = selections.at(scene.world, scene.view);
        long pass = passes++;
        histories.values().removeIf(kept -> pass - kept.pass > KEPT_PASSES);
        return canvas -> {
            if (skipsHidden) {
                CoherentTraversal traversal = new CoherentTraversal(canvas, historyOf(canvas, scene.view, pass));
                offerRoots(scene, current, selection, canvas, traversal::offer);
                traversal.run();
            } else {
                Deque<Node> inView = new ArrayDeque<>();
                offerRoots(scene, current, selection, canvas, inView::push);
                while (!inView.isEmpty()) {
                    inView.pop().open();
                }
            }
        };
    }

    /** The number of nodes that the histories hold as visible. */
    int remembered() {
        return histories.values().stream().mapToInt(kept -> kept.history.size()).sum();
    }

    private void offerRoots(
            DrawnScene scene, InstanceTrees roots, Selection selection, Canvas canvas, Consumer<Node> queue) {
        Hierarchy hierarchy = new Hierarchy(scene, selection, canvas, skipsHidden, queue);
        hierarchy.offer(new Hierarchy.Site(0, 0, scene.projection), roots.own, null);
        if (!roots.commonBox.isEmpty()) {
            new TileSpreader(scene, roots, hierarchy, canvas.samples(), queue).start();
        }
    }

    private History historyOf(Canvas canvas, View view, long pass) {
        Vector3d forward = view.camera().target().sub(view.camera().position(), new Vector3d());
        int axis = forward.maxComponent();
        Place place = new Place(canvas.samples(), forward.get(axis) < 0 ? ~axis : axis);
        return histories.compute(place, (key, kept) -> new Kept(kept == null ? new History() : kept.history, pass))
                .history;
    }
}
