package org.niftrace.core.internal.scene;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/** Numbers the triangles and vertices of some pages of a {@link PageTree} in a row, as those of one mesh. Immutable. */
public final class PageTable {
    /** A directory has an entry for each block of numbers, with the page that its first is in. */
    private static final int BLOCK_BITS = 10;

    public final PageTree tree;

    private final int[] pages;
    private final boolean isCut;
    private final @Nullable Mesh[] pinned;
    private final int[] triangleStarts;
    private final int[] vertexStarts;
    private final int[] triangleDirectory;
    private final int[] vertexDirectory;

    PageTable(PageTree tree, int[] pages, boolean isCut, BitSet pinned) {
        this.tree = tree;
        this.pages = pages;
        this.isCut = isCut;
        this.pinned = new Mesh[pages.length];
        triangleStarts = new int[pages.length + 1];
        vertexStarts = new int[pages.length + 1];
        for (int slot = 0; slot < pages.length; slot++) {
            PageTree.Page page = tree.pages.get(pages[slot]);
            triangleStarts[slot + 1] =
                    Math.addExact(triangleStarts[slot], isCut ? paddedCount(page) : page.triangles());
            vertexStarts[slot + 1] = Math.addExact(vertexStarts[slot], page.vertices());
            this.pinned[slot] = pinned.get(slot) ? tree.read(pages[slot]) : null;
        }
        triangleDirectory = directoryOf(triangleStarts);
        vertexDirectory = directoryOf(vertexStarts);
    }

    /** Empty unless the mesh is paged. */
    public static Optional<PageTable> of(Mesh mesh) {
        return Optional.ofNullable(MeshInternals.get().pagesOf(mesh));
    }

    /** How many triangle numbers a page takes in a cut. */
    public static int paddedCount(PageTree.Page page) {
        return Scalars.roundUp(page.triangles(), Clusters.TRIANGLES);
    }

    /** Whether it is a level of detail that was chosen for a view, and not a mesh of the user's. */
    public boolean isCut() {
        return isCut;
    }

    public int triangleCount() {
        return triangleStarts[pages.length];
    }

    public int vertexCount() {
        return vertexStarts[pages.length];
    }

    public int vertex(int triangle, int corner) {
        int slot = slotOf(triangle, triangleDirectory, triangleStarts);
        Mesh page = pageIn(slot);
        int own = triangle - triangleStarts[slot];
        int last = page.triangleCount() - 1;
        return vertexStarts[slot] + page.vertex(Math.min(own, last), own > last ? 0 : corner);
    }

    public int materialSlot(int triangle) {
        if (tree.attributes.materials() == 1) {
            return 0;
        }
        int slot = slotOf(triangle, triangleDirectory, triangleStarts);
        Mesh page = pageIn(slot);
        return page.materialSlot(Math.min(triangle - triangleStarts[slot], page.triangleCount() - 1));
    }

    public float position(int vertex, int axis) {
        int slot = slotOfVertex(vertex);
        return pageIn(slot).position(vertex - vertexStarts[slot], axis);
    }

    public float normal(int vertex, int axis) {
        int slot = slotOfVertex(vertex);
        return pageIn(slot).normal(vertex - vertexStarts[slot], axis);
    }

    public float textureCoordinate(int set, int vertex, int axis) {
        int slot = slotOfVertex(vertex);
        return pageIn(slot).textureCoordinate(set, vertex - vertexStarts[slot], axis);
    }

    public float color(int vertex, int channel) {
        int slot = slotOfVertex(vertex);
        return pageIn(slot).color(vertex - vertexStarts[slot], channel);
    }

    /** Gives each triangle the number that it has in the whole mesh, or -1 if it is a simplified one. */
    public IntUnaryOperator wholeNumbers() {
        int[] firsts = new int[tree.pages.size()];
        int next = 0;
        for (int leaf : tree.leaves()) {
            firsts[leaf] = next;
            next += tree.pages.get(leaf).triangles();
        }
        return triangle -> {
            int slot = slotOf(triangle, triangleDirectory, triangleStarts);
            return tree.pages.get(pages[slot]).isLeaf() ? firsts[pages[slot]] + triangle - triangleStarts[slot] : -1;
        };
    }

    /** The page that holds a triangle. */
    public Mesh pageOf(int triangle) {
        return pageIn(slotOf(triangle, triangleDirectory, triangleStarts));
    }

    /** A triangle's number within its page. */
    public int placeInPage(int triangle) {
        return triangle - triangleStarts[slotOf(triangle, triangleDirectory, triangleStarts)];
    }

    /** The clusters of a cut. It reads no triangles. */
    Clusters clusters() {
        int count = triangleCount() / Clusters.TRIANGLES;
        int[] starts = new int[count + 1];
        float[] boxes = new float[count * Clusters.BOX_SIZE];
        for (int slot = 0; slot < pages.length; slot++) {
            tree.source.outline(pages[slot], starts, boxes, triangleStarts[slot] / Clusters.TRIANGLES);
        }
        for (int cluster = 0, start = 0; cluster <= count; cluster++) {
            int vertices = starts[cluster];
            starts[cluster] = start;
            start += vertices;
        }
        return new Clusters(this, starts, boxes);
    }

    private int slotOfVertex(int vertex) {
        return slotOf(vertex, vertexDirectory, vertexStarts);
    }

    private Mesh pageIn(int slot) {
        Mesh page = pinned[slot];
        return page != null ? page : tree.cache.get(pages[slot]);
    }

    private static int slotOf(int number, int[] directory, int[] starts) {
        int slot = directory[number >> BLOCK_BITS];
        while (number >= starts[slot + 1]) {
            slot++;
        }
        return slot;
    }

    private static int[] directoryOf(int[] starts) {
        int[] directory = new int[((starts[starts.length - 1] - 1) >> BLOCK_BITS) + 1];
        for (int block = 0, slot = 0; block < directory.length; block++) {
            while (block << BLOCK_BITS >= starts[slot + 1]) {
                slot++;
            }
            directory[block] = slot;
        }
        return directory;
    }
}
