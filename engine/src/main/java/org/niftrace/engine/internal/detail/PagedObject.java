package org.niftrace.engine.internal.detail;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.PageTable;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.Proxy;

/** One paged object at its current level of detail, with what rays meet in its place. */
final class PagedObject {
    /** A plan is another mesh's if that lacks more than this fraction of its exact triangles. Some have no area, and are not found. */
    private static final double MAX_MISSING = 0.25;

    /** The heap that a traced triangle takes while its BVH is built, with room for the page cache's share. */
    private static final long BYTES_PER_TRACED_TRIANGLE = 256;

    final PageTree tree;

    /** Null if all of its triangles are traced. */
    final @Nullable CompositeModel plan;

    final LevelsOfDetail.Mode mode;

    SceneObject shown;

    @Nullable
    Proxy proxy;

    private final SceneObject whole;
    private final long pinnedBytes;
    private final @Nullable ExactFinder finder;
    private CutChooser.@Nullable Cut cut;
    private boolean hasWarned;

    PagedObject(
            SceneObject whole,
            @Nullable CompositeModel plan,
            LevelsOfDetail.Mode mode,
            long pinnedBytes,
            Workers workers) {
        this.pinnedBytes = pinnedBytes;
        this.whole = whole;
        this.plan = plan;
        this.mode = mode;
        shown = whole;
        tree = PageTree.of(whole.mesh()).orElseThrow();
        finder = plan == null ? null : new ExactFinder(tree, plan.exact(), workers);
        if (plan != null && finder != null) {
            int found = finder.in(tree.roots()).stream()
                    .mapToInt(page -> page.all().cardinality())
                    .sum();
            if (found < (1 - MAX_MISSING) * plan.exact().count()) {
                throw new BadInputException("the model of " + Quotes.quote(whole.name())
                        + " was trained on another mesh; convert its source again");
            }
        }
        if (mode == LevelsOfDetail.Mode.WHOLE_MESH) {
            proxy = proxyOf(tree.leaves(), new BitSet(), PageTree.Page::triangles, new int[tree.pages.size()]);
        } else {
            int[] pages = mode == LevelsOfDetail.Mode.FINEST ? tree.leaves() : tree.roots();
            show(new CutChooser.Cut(IntArrayList.wrap(pages), new BitSet()), ProgressListener.NONE);
        }
    }

    /** Returns whether that changes anything. */
    boolean show(CutChooser.Cut wanted, ProgressListener listener) {
        if (wanted.equals(cut)) {
            return false;
        }
        int[] pages = wanted.pages().toIntArray();
        if (plan == null) {
            Heap.require(
                    TriangleBvh.BYTES_PER_TRIANGLE * tree.trianglesOf(pages),
                    "tracing " + Quotes.quote(whole.name()) + " without models");
        }
        int[] exactCounts = new int[pages.length];
        proxy = proxyOf(pages, affordable(wanted, listener), PageTable::paddedCount, exactCounts);
        BitSet traced = pinnedAmong(pages, exactCounts);
        shown = SceneObject.of(whole.name(), tree.toMesh(pages, traced), whole.materials())
                .withRepresentation(whole.representation());
        cut = wanted;
        return true;
    }

    /** Rays hit at random, so a cache would read the same pages over and over. Those with the most exact triangles stay in memory. */
    private BitSet pinnedAmong(int[] pages, int[] exactCounts) {
        int[] order = IntStream.range(0, pages.length).toArray();
        IntArrays.mergeSort(order, (first, second) -> exactCounts[second] - exactCounts[first]);
        // A BVH of all triangles takes more than their pages anyway.
        long room = proxy == null ? Long.MAX_VALUE : pinnedBytes;
        BitSet pinned = new BitSet();
        for (int slot : order) {
            room -= tree.bytesOf(pages[slot]);
            pinned.set(slot, room >= 0 && (proxy == null || exactCounts[slot] > 0));
        }
        return pinned;
    }

    private BitSet affordable(CutChooser.Cut wanted, ProgressListener listener) {
        long triangles = tree.trianglesOf(
                wanted.near().stream().map(wanted.pages()::getInt).toArray());
        long heap = Heap.RENDER_BYTES + BYTES_PER_TRACED_TRIANGLE * triangles;
        if (plan == null || triangles == 0 || heap <= Runtime.getRuntime().maxMemory()) {
            return wanted.near();
        }
        if (!hasWarned) {
            hasWarned = true;
            listener.warning("the finest detail of " + Quotes.quote(whole.name())
                    + " near the camera casts no shadows, for want of heap; raise the limit, as in JAVA_OPTS=-Xmx"
                    + ((heap >> 20) + (heap >> 22)) + "m");
        }
        return new BitSet();
    }

    /** Also counts the exact triangles of each page. */
    private @Nullable Proxy proxyOf(int[] pages, BitSet near, ToIntFunction<PageTree.Page> numbers, int[] counts) {
        if (plan == null || finder == null) {
            return null;
        }
        ExactTriangles.Numbers exact = ExactTriangles.Numbers.none();
        List<ExactFinder.Found> found = finder.in(pages);
        for (int slot = 0, next = 0; slot < pages.length; slot++) {
            PageTree.Page page = tree.pages.get(pages[slot]);
            int first = next;
            found.get(slot).all().stream().forEach(triangle -> exact.all().set(first + triangle));
            found.get(slot).apart().stream().forEach(triangle -> exact.apart().set(first + triangle));
            if (near.get(slot)) {
                exact.all().set(first, first + page.triangles());
            }
            counts[slot] =
                    near.get(slot) ? page.triangles() : found.get(slot).all().cardinality();
            next += numbers.applyAsInt(page);
        }
        return new Proxy(plan.parts(), plan.materials(), exact);
    }
}
