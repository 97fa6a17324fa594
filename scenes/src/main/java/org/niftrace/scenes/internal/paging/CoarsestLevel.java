package org.niftrace.scenes.internal.paging;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.niftrace.core.internal.scene.PageTree;

/** Chooses the coarsest level of a mesh that is kept, across the trees of all of its buckets. */
final class CoarsestLevel {
    private CoarsestLevel() {}

    /** The pages above that level. From the roots on, the one with the largest triangles goes, while the level has room for its children. */
    static BitSet pagesAbove(List<PageTree.Page> pages, long maxTriangles) {
        Queue<Integer> level = new PriorityQueue<>(
                Comparator.<Integer>comparingDouble(page -> -pages.get(page).triangleSize())
                        .thenComparing(page -> page));
        int[] roots = siblings(pages, 0, pages.size());
        Arrays.stream(roots).forEach(level::add);
        long triangles = trianglesOf(pages, roots);
        BitSet above = new BitSet();
        while (!level.isEmpty()) {
            int page = level.remove();
            int[] children =
                    siblings(pages, page + 1, page + 1 + pages.get(page).descendants());
            long refined = triangles - pages.get(page).triangles() + trianglesOf(pages, children);
            if (children.length > 0 && refined <= maxTriangles) {
                above.set(page);
                triangles = refined;
                Arrays.stream(children).forEach(level::add);
            }
        }
        return above;
    }

    private static int[] siblings(List<PageTree.Page> pages, int first, int end) {
        return IntStream.iterate(
                        first,
                        page -> page < end,
                        page -> page + 1 + pages.get(page).descendants())
                .toArray();
    }

    private static long trianglesOf(List<PageTree.Page> pages, int[] chosen) {
        return Arrays.stream(chosen)
                .mapToLong(page -> pages.get(page).triangles())
                .sum();
    }
}
