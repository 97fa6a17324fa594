package org.niftrace.core.internal.scene;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Mesh;

/** A mesh with its {@link Clusters}, and the maps from cluster order to the mesh's own indices. Immutable. */
public final class ClusteredMesh {
    /** Stands for the identity map, for a mesh that is already in cluster order. */
    private static final int[] SAME_ORDER = {};

    private static final int REFIT_RANGE = 256;

    public final Mesh mesh;
    public final Clusters clusters;
    private final int[] triangles;
    private final int[] vertices;

    private ClusteredMesh(Mesh mesh, Clusters clusters, int[] triangles, int[] vertices) {
        this.mesh = mesh;
        this.clusters = clusters;
        this.triangles = triangles;
        this.vertices = vertices;
    }

    /** Builds the clusters, or reuses those of a {@link StoredMesh} or of a cut. */
    public static ClusteredMesh of(Mesh mesh) {
        MeshInternals internals = MeshInternals.get();
        if (internals.isPosed(mesh)) {
            return of(internals.restOf(mesh)).refitted(mesh, new Workers(1));
        }
        PageTable pages = internals.pagesOf(mesh);
        Clusters stored = pages != null && pages.isCut() ? pages.clusters() : internals.clustersOf(mesh);
        return stored != null ? new ClusteredMesh(mesh, stored, SAME_ORDER, SAME_ORDER) : build(mesh);
    }

    /** The same clusters, with the boxes that they have in another pose of the mesh. */
    public ClusteredMesh refitted(Mesh posed, Workers workers) {
        float[] boxes = Clusters.emptyBoxes(clusters.count());
        workers.forEachRange(clusters.count(), REFIT_RANGE, (from, to, worker) -> {
            for (int cluster = from; cluster < to; cluster++) {
                for (int place = clusters.firstVertex(cluster); place < clusters.firstVertex(cluster + 1); place++) {
                    for (int axis = 0; axis < 3; axis++) {
                        Clusters.include(boxes, cluster, axis, posed.position(vertexAt(place), axis));
                    }
                }
            }
        });
        return new ClusteredMesh(posed, clusters.withBoxes(boxes), triangles, vertices);
    }

    /** The mesh that holds a cluster's vertices and corners: its page for a cut, and otherwise this one. */
    public ClusteredMesh holderOf(int cluster) {
        PageTable pages = clusters.pages;
        return pages == null ? this : of(pages.pageOf(cluster * Clusters.TRIANGLES));
    }

    /** A cluster's number in its {@link #holderOf holder}. */
    public int numberInHolder(int cluster) {
        PageTable pages = clusters.pages;
        return pages == null ? cluster : pages.placeInPage(cluster * Clusters.TRIANGLES) / Clusters.TRIANGLES;
    }

    public int triangleAt(int place) {
        return triangles.length == 0 ? place : triangles[place];
    }

    /** A new array of each triangle's index in cluster order: the inverse of {@link #triangleAt}. */
    public int[] places() {
        int[] places = new int[mesh.triangleCount()];
        for (int place = 0; place < places.length; place++) {
            places[triangleAt(place)] = place;
        }
        return places;
    }

    public int vertexAt(int place) {
        return vertices.length == 0 ? place : vertices[place];
    }

    private static ClusteredMesh build(Mesh mesh) {
        int count = Clusters.countFor(mesh.triangleCount());
        int[] triangles = MortonOrder.of(mesh);
        ByteBuffer corners = ByteBuffer.allocate(3 * triangles.length);
        int[] vertexStarts = new int[count + 1];
        float[] boxes = Clusters.emptyBoxes(count);
        IntArrayList listed = new IntArrayList(mesh.vertexCount());
        int[] lastListedAt = new int[mesh.vertexCount()];
        Arrays.fill(lastListedAt, -1);
        for (int index = 0; index < corners.capacity(); index++) {
            int cluster = index / Clusters.MAX_VERTICES;
            int vertex = mesh.vertex(triangles[index / 3], index % 3);
            if (lastListedAt[vertex] < vertexStarts[cluster]) {
                lastListedAt[vertex] = listed.size();
                listed.add(vertex);
                vertexStarts[cluster + 1] = listed.size();
                for (int axis = 0; axis < 3; axis++) {
                    Clusters.include(boxes, cluster, axis, mesh.position(vertex, axis));
                }
            }
            corners.put(index, (byte) (lastListedAt[vertex] - vertexStarts[cluster]));
        }
        return new ClusteredMesh(mesh, new Clusters(corners, vertexStarts, boxes), triangles, listed.toIntArray());
    }
}
