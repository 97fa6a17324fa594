package org.niftrace.core.internal.scene;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.niftrace.core.internal.PageCache;
import org.niftrace.core.internal.io.RandomReader;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/**
 * A mesh that stays on disk, in pages of a few thousand triangles. The pages form trees. The leaves hold the mesh's own
 * triangles, and each other page is a simplified copy of its children with the same border, so the pages of any cut through the
 * trees meet without cracks. Pages are numbered depth first. Immutable.
 */
public final class PageTree {
    /**
     * What is known of a page without reading it.
     *
     * @param descendants how many pages follow it in its subtree
     * @param triangleSize the legs of a right isosceles triangle as large as its triangles are, by area
     * @param error how far its surface may be from that of the leaves
     * @param bounds around it and its descendants
     */
    public record Page(int triangles, int vertices, int descendants, float triangleSize, float error, Bounds bounds) {
        public boolean isLeaf() {
            return descendants == 0;
        }
    }

    /** What the vertices and triangles of every page have. */
    public record Attributes(boolean normals, boolean coordinates, boolean colors, int materials) {}

    /** Reads pages, on any thread. */
    public interface Source {
        /** A {@link StoredMesh}. */
        Mesh read(int page);

        /** Writes the vertex count and the box of each of a page's clusters, from a cluster on, without reading their triangles. */
        void outline(int page, int[] vertexCounts, float[] boxes, int firstCluster);
    }

    private static final int PAGE_OVERHEAD_BYTES = 4096;

    public final List<Page> pages;
    public final Attributes attributes;

    /** The spacing of the lattice that positions are rounded to. */
    public final float step;

    public final Bounds bounds;

    /** Identifies its content. */
    public final String digest;

    public final RandomReader file;

    final Source source;
    final PageCache<Mesh> cache;

    private final int[] roots;

    public PageTree(
            List<Page> pages, Attributes attributes, float step, String digest, RandomReader file, Source source) {
        this.pages = List.copyOf(pages);
        this.attributes = attributes;
        this.step = step;
        this.digest = digest;
        this.file = file;
        this.source = source;
        roots = cut(page -> true);
        bounds = pages.stream().map(Page::bounds).reduce(Bounds.EMPTY, Bounds::union);
        cache = new PageCache<>(pages.size(), source::read, this::bytesOf);
    }

    /** The memory of a page that has been read. */
    public long bytesOf(int number) {
        Page page = pages.get(number);
        int floats = 3 + (attributes.normals ? 3 : 0) + (attributes.coordinates ? 2 : 0) + (attributes.colors ? 4 : 0);
        int triangleBytes = 3 + (attributes.materials > 1 ? Short.BYTES : 0);
        return PAGE_OVERHEAD_BYTES
                + (long) Float.BYTES * floats * page.vertices
                + (long) triangleBytes * page.triangles;
    }

    /** The tree of a mesh that is paged as a whole; empty for any other mesh, and for a cut. */
    public static Optional<PageTree> of(Mesh mesh) {
        return PageTable.of(mesh).filter(table -> !table.isCut()).map(table -> table.tree);
    }

    public Mesh read(int page) {
        return cache.get(page);
    }

    public long residentPages() {
        return cache.residentPages();
    }

    /** The cut that stops at the first page of each branch that suffices, or else at its leaf. */
    public int[] cut(IntPredicate suffices) {
        IntArrayList cut = new IntArrayList();
        for (int page = 0; page < pages.size(); page++) {
            if (pages.get(page).isLeaf() || suffices.test(page)) {
                cut.add(page);
                page += pages.get(page).descendants;
            }
        }
        return cut.toIntArray();
    }

    public int[] roots() {
        return roots.clone();
    }

    public int rootOf(int page) {
        int found = Arrays.binarySearch(roots, page);
        return roots[found >= 0 ? found : -found - 2];
    }

    public int[] leaves() {
        return cut(page -> false);
    }

    public long trianglesOf(int[] chosen) {
        return Arrays.stream(chosen)
                .mapToLong(page -> pages.get(page).triangles)
                .sum();
    }

    /** The mesh of all leaves. */
    public Mesh toMesh() {
        return MeshInternals.get().wrap(new PageTable(this, leaves(), false, new BitSet()));
    }

    /**
     * The mesh of a cut. Triangles without area fill the last cluster of each page, so that it can be drawn in place.
     *
     * @param pinned the indices in {@code cut} of the pages that stay in memory for as long as the mesh does
     */
    public Mesh toMesh(int[] cut, BitSet pinned) {
        return MeshInternals.get().wrap(new PageTable(this, cut, true, pinned));
    }
}
