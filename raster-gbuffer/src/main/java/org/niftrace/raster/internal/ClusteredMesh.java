package org.niftrace.raster.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/**
 * A mesh cut into small clusters of nearby triangles, so that a tile skips most of it and projects each vertex of the
 * rest once. The clusters' boxes form a binary tree: a node for the clusters from a to b is followed by the node of
 * their first half, and 2 (half) nodes on comes that of the second.
 */
final class ClusteredMesh {
    static final int CLUSTER_TRIANGLES = 64;
    static final int CLUSTER_VERTICES = 3 * CLUSTER_TRIANGLES;

    /** The floats of a node: three minima, then three maxima. */
    static final int BOX_SIZE = 6;

    final Mesh mesh;

    /** The mesh's triangle numbers, cluster by cluster. */
    final int[] triangles;

    /** For each of those, its three corners' unsigned places among its cluster's vertices. */
    final byte[] corners;

    /** The mesh's vertex numbers, cluster by cluster, and where each cluster's start. */
    final int[] vertices;

    final int[] vertexStarts;
    final float[] boxes;

    ClusteredMesh(Mesh mesh) {
        this.mesh = mesh;
        triangles = MortonOrder.of(mesh);
        corners = new byte[3 * triangles.length];
        vertexStarts = new int[Scalars.ceilDiv(triangles.length, CLUSTER_TRIANGLES) + 1];
        IntArrayList listed = new IntArrayList(mesh.vertexCount());
        int[] lastListedAt = new int[mesh.vertexCount()];
        Arrays.fill(lastListedAt, -1);
        for (int cluster = 0; cluster < clusterCount(); cluster++) {
            listVertices(cluster, listed, lastListedAt);
        }
        vertices = listed.toIntArray();
        boxes = new float[(2 * clusterCount() - 1) * BOX_SIZE];
        bound(0, 0, clusterCount());
    }

    int clusterCount() {
        return vertexStarts.length - 1;
    }

    /** The place after the cluster's last triangle. */
    int endOf(int cluster) {
        return Math.min((cluster + 1) * CLUSTER_TRIANGLES, triangles.length);
    }

    private void listVertices(int cluster, IntArrayList listed, int[] lastListedAt) {
        int start = vertexStarts[cluster];
        for (int place = cluster * CLUSTER_TRIANGLES; place < endOf(cluster); place++) {
            for (int corner = 0; corner < 3; corner++) {
                int vertex = mesh.vertex(triangles[place], corner);
                if (lastListedAt[vertex] < start) {
                    lastListedAt[vertex] = listed.size();
                    listed.add(vertex);
                }
                corners[3 * place + corner] = (byte) (lastListedAt[vertex] - start);
            }
        }
        vertexStarts[cluster + 1] = listed.size();
    }

    private void bound(int node, int from, int to) {
        if (to - from == 1) {
            boundCluster(node * BOX_SIZE, from);
            return;
        }
        int middle = (from + to) >>> 1;
        int second = node + 2 * (middle - from);
        bound(node + 1, from, middle);
        bound(second, middle, to);
        for (int side = 0; side < BOX_SIZE; side++) {
            float ofFirst = boxes[(node + 1) * BOX_SIZE + side];
            float ofSecond = boxes[second * BOX_SIZE + side];
            boxes[node * BOX_SIZE + side] = side < 3 ? Math.min(ofFirst, ofSecond) : Math.max(ofFirst, ofSecond);
        }
    }

    private void boundCluster(int box, int cluster) {
        for (int axis = 0; axis < 3; axis++) {
            float least = Float.POSITIVE_INFINITY;
            float most = Float.NEGATIVE_INFINITY;
            for (int place = vertexStarts[cluster]; place < vertexStarts[cluster + 1]; place++) {
                least = Math.min(least, mesh.position(vertices[place], axis));
                most = Math.max(most, mesh.position(vertices[place], axis));
            }
            boxes[box + axis] = least;
            boxes[box + 3 + axis] = most;
        }
    }
}
