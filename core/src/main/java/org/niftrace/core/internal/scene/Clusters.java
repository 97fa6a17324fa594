package org.niftrace.core.internal.scene;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Bounds;

/**
 * Meshlets: small groups of nearby triangles, each with its own range of vertices. A rasterizer culls most clusters by
 * their boxes, and projects each vertex of the rest once. Immutable.
 *
 * <p>The boxes form a binary tree in depth-first order: a node's first child follows it, and its second child is 2n
 * nodes after it, where n is the number of clusters under the first.
 */
public final class Clusters {
    public static final int TRIANGLES = 64;
    public static final int MAX_VERTICES = 3 * TRIANGLES;

    /** The floats of a box: three minima, then three maxima. */
    public static final int BOX_SIZE = 6;

    public final float[] boxes;

    private final ByteBuffer corners;

    /** Null unless the corners are in pages. */
    final @Nullable PageTable pages;

    private final int[] vertexStarts;

    /**
     * Keeps the corners and the starts without a copy.
     *
     * @param corners for each triangle, three unsigned indices into its cluster's vertices
     * @param vertexStarts each cluster's first vertex, followed by the total vertex count
     * @param clusterBoxes see {@link #emptyBoxes}
     */
    public Clusters(ByteBuffer corners, int[] vertexStarts, float[] clusterBoxes) {
        this(corners, null, vertexStarts, clusterBoxes);
    }

    Clusters(PageTable pages, int[] vertexStarts, float[] clusterBoxes) {
        this(ByteBuffer.allocate(0), pages, vertexStarts, clusterBoxes);
    }

    private Clusters(ByteBuffer corners, @Nullable PageTable pages, int[] vertexStarts, float[] clusterBoxes) {
        this.corners = corners;
        this.pages = pages;
        this.vertexStarts = vertexStarts;
        boxes = emptyBoxes(Math.max(1, 2 * count() - 1));
        if (count() > 0) {
            buildTree(0, 0, count(), clusterBoxes);
        }
    }

    Clusters withBoxes(float[] clusterBoxes) {
        return new Clusters(corners, pages, vertexStarts, clusterBoxes);
    }

    public static int countFor(int triangles) {
        return Scalars.ceilDiv(triangles, TRIANGLES);
    }

    /** A box for each cluster, to be filled by {@link #include}. */
    public static float[] emptyBoxes(int count) {
        float[] boxes = new float[count * BOX_SIZE];
        for (int side = 0; side < boxes.length; side++) {
            boxes[side] = side % BOX_SIZE < 3 ? Float.POSITIVE_INFINITY : Float.NEGATIVE_INFINITY;
        }
        return boxes;
    }

    public static void include(float[] boxes, int cluster, int axis, float coordinate) {
        int minIndex = cluster * BOX_SIZE + axis;
        boxes[minIndex] = Math.min(boxes[minIndex], coordinate);
        boxes[minIndex + 3] = Math.max(boxes[minIndex + 3], coordinate);
    }

    public int count() {
        return vertexStarts.length - 1;
    }

    public int triangleCount() {
        return pages == null ? corners.capacity() / 3 : pages.triangleCount();
    }

    public Bounds bounds() {
        return new Bounds(boxes[0], boxes[1], boxes[2], boxes[3], boxes[4], boxes[5]);
    }

    /** One past the index of the cluster's last triangle. */
    public int endOf(int cluster) {
        return Math.min((cluster + 1) * TRIANGLES, triangleCount());
    }

    /** A mask with a bit set for each of the cluster's triangles, from the lowest bit up. */
    public long fullMask(int cluster) {
        return -1L >>> ((cluster + 1) * TRIANGLES - endOf(cluster));
    }

    /** Where a cluster's vertices start, which is where those of the one before it end. */
    public int firstVertex(int cluster) {
        return vertexStarts[cluster];
    }

    /** A corner's index into its cluster's vertices. */
    public int corner(int triangle, int corner) {
        return pages == null
                ? Byte.toUnsignedInt(corners.get(3 * triangle + corner))
                : pages.vertex(triangle, corner) - vertexStarts[triangle / TRIANGLES];
    }

    /** A corner's index into the vertices of all clusters. */
    public int vertex(int triangle, int corner) {
        return vertexStarts[triangle / TRIANGLES] + corner(triangle, corner);
    }

    private void buildTree(int node, int from, int to, float[] clusterBoxes) {
        if (to - from == 1) {
            System.arraycopy(clusterBoxes, from * BOX_SIZE, boxes, node * BOX_SIZE, BOX_SIZE);
            return;
        }
        int middle = (from + to) >>> 1;
        int second = node + 2 * (middle - from);
        buildTree(node + 1, from, middle, clusterBoxes);
        buildTree(second, middle, to, clusterBoxes);
        for (int side = 0; side < BOX_SIZE; side++) {
            float ofFirst = boxes[(node + 1) * BOX_SIZE + side];
            float ofSecond = boxes[second * BOX_SIZE + side];
            boxes[node * BOX_SIZE + side] = side < 3 ? Math.min(ofFirst, ofSecond) : Math.max(ofFirst, ofSecond);
        }
    }
}
