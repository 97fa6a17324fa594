package org.niftrace.visibility.internal.froxel;

import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;

/** Marks the froxels that meshes touch, skipping boxes whose froxels are all marked. For one thread. */
final class Froxelizer {
    final FroxelGrid grid;

    private final FroxelSpace space;
    private final FroxelRange range;
    private final TriangleClipper clipper;

    /** For each of a cluster's vertices: its {@link ViewCell#toFroxels} position, and its column, row and slice. */
    private final float[] vertices = new float[3 * Clusters.MAX_VERTICES];

    private final int[] froxels = new int[3 * Clusters.MAX_VERTICES];

    Froxelizer(FroxelSpace space) {
        this.space = space;
        grid = new FroxelGrid(space.side);
        range = new FroxelRange(space);
        clipper = new TriangleClipper(space, grid);
    }

    /** Adds a node of a mesh's cluster tree, which holds the clusters in {@code [from, to)}. */
    void add(ClusteredMesh mesh, Matrix4dc toFroxels, int node, int from, int to) {
        if (!range.set(toFroxels, mesh.clusters.boxes, node) || range.isEmpty() || grid.hasAllOf(range)) {
            return;
        }
        if (to - from == 1) {
            project(mesh, toFroxels, from);
            for (int triangle = from * Clusters.TRIANGLES; triangle < mesh.clusters.endOf(from); triangle++) {
                addTriangle(
                        mesh.clusters.corner(triangle, 0),
                        mesh.clusters.corner(triangle, 1),
                        mesh.clusters.corner(triangle, 2));
            }
        } else {
            int middle = (from + to) >>> 1;
            add(mesh, toFroxels, node + 1, from, middle);
            add(mesh, toFroxels, node + 2 * (middle - from), middle, to);
        }
    }

    private void project(ClusteredMesh mesh, Matrix4dc toFroxels, int cluster) {
        Vector3d point = new Vector3d();
        int first = mesh.clusters.firstVertex(cluster);
        for (int place = first; place < mesh.clusters.firstVertex(cluster + 1); place++) {
            int vertex = mesh.vertexAt(place);
            toFroxels.transformPosition(point.set(
                    mesh.mesh.position(vertex, 0), mesh.mesh.position(vertex, 1), mesh.mesh.position(vertex, 2)));
            int at = 3 * (place - first);
            vertices[at] = (float) point.x;
            vertices[at + 1] = (float) point.y;
            vertices[at + 2] = (float) point.z;
            froxels[at] = space.columnOf(vertices[at] / vertices[at + 2]);
            froxels[at + 1] = space.columnOf(vertices[at + 1] / vertices[at + 2]);
            froxels[at + 2] = space.sliceOf(vertices[at + 2]);
        }
    }

    private void addTriangle(int first, int second, int third) {
        int front = min(first, second, third, 2);
        int back = max(first, second, third, 2);
        if (front < 0) {
            // A corner may be behind the apex, where its column means nothing.
            range.span(0, space.side, 0, space.side, front, back);
        } else {
            range.span(
                    min(first, second, third, 0),
                    max(first, second, third, 0),
                    min(first, second, third, 1),
                    max(first, second, third, 1),
                    front,
                    back);
        }
        if (!range.isEmpty() && !grid.hasAllOf(range)) {
            clipper.add(vertices, first, second, third, range);
        }
    }

    private int min(int first, int second, int third, int axis) {
        return Math.min(froxels[3 * first + axis], Math.min(froxels[3 * second + axis], froxels[3 * third + axis]));
    }

    private int max(int first, int second, int third, int axis) {
        return Math.max(froxels[3 * first + axis], Math.max(froxels[3 * second + axis], froxels[3 * third + axis]));
    }
}
