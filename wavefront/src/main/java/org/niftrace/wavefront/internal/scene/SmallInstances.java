package org.niftrace.wavefront.internal.scene;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.bvh.internal.sweep.TriangleSweep;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/**
 * Walls, floors and lamps, moved to render space and put in one mesh. Nearly every ray meets one, and entering an
 * instance costs more than testing its few triangles.
 */
public final class SmallInstances {
    private static final int MAX_TRIANGLES_EACH = 32;
    private static final int MAX_TRIANGLES = 1 << 14;

    /** Null if the triangles are so few that a sweep tests them all. */
    public final @Nullable TriangleBvh bvh;

    private final @Nullable Mesh mesh;

    /**
     * By placement: the number in the mesh of its first triangle, or -1 if it is not in there. An extra last entry of -1
     * serves every instance in a tile.
     */
    private final int[] firstTriangles;

    private final int[] owners;

    /** By triangle of the mesh; null for one that needs a whole {@link Surface}. */
    private final @Nullable FlatTriangle[] flat;

    SmallInstances(List<Placement> placements, Workers workers) {
        firstTriangles = new int[placements.size() + 1];
        firstTriangles[placements.size()] = -1;
        IntArrayList ownerList = new IntArrayList();
        FloatArrayList positions = new FloatArrayList();
        for (int number = 0; number < placements.size(); number++) {
            Placement placement = placements.get(number);
            int triangles = placement.shadedMesh.mesh.triangleCount();
            boolean small = !placement.neural
                    && !placement.shadedMesh.hasAlpha
                    && !placement.hasHugeTriangles()
                    && triangles <= MAX_TRIANGLES_EACH
                    && ownerList.size() + triangles <= MAX_TRIANGLES;
            firstTriangles[number] = small ? ownerList.size() : -1;
            if (small) {
                ownerList.addAll(Collections.nCopies(triangles, number));
                addCorners(placement, positions);
                placement.renderTriangles = renderTrianglesOf(placement);
            }
        }
        owners = ownerList.toIntArray();
        flat = new FlatTriangle[owners.length];
        for (int merged = 0; merged < flat.length; merged++) {
            flat[merged] = FlatTriangle.ofReflector(placements.get(owners[merged]), triangleOf(merged));
        }
        mesh = owners.length == 0
                ? null
                : Mesh.builder(
                                positions.toFloatArray(),
                                IntStream.range(0, 3 * owners.length).toArray())
                        .build();
        bvh = mesh == null || owners.length <= TriangleSweep.MAX_TRIANGLES ? null : TriangleBvh.build(mesh, workers);
    }

    /** Null unless there are some triangles, but too few for a {@link #bvh}. */
    public @Nullable TriangleSweep newSweep() {
        return mesh == null || bvh != null ? null : new TriangleSweep(mesh);
    }

    boolean holds(int placement) {
        return firstTriangles[placement] >= 0;
    }

    /** The number in the mesh of a placement's triangle, or {@link TriangleTracer#NONE}. */
    public int merged(int placement, int triangle) {
        int first = firstTriangles[Math.min(placement, firstTriangles.length - 1)];
        // NONE has all bits set, and no processor could predict a branch here.
        return (first + triangle) | (first >> 31);
    }

    /** By {@link #merged} number. */
    public @Nullable FlatTriangle flat(int merged) {
        return flat[merged];
    }

    public int placementOf(int merged) {
        return owners[merged];
    }

    public int triangleOf(int merged) {
        return merged - firstTriangles[owners[merged]];
    }

    private static RenderTriangle[] renderTrianglesOf(Placement placement) {
        Mesh mesh = placement.shadedMesh.mesh;
        SurfacePoint point = new SurfacePoint();
        RenderTriangle[] renderTriangles = new RenderTriangle[mesh.triangleCount()];
        Arrays.setAll(
                renderTriangles,
                triangle -> new RenderTriangle().set(placement, triangle, point.moveTo(mesh, triangle, 0, 0)));
        return renderTriangles;
    }

    private static void addCorners(Placement placement, FloatArrayList positions) {
        Mesh mesh = placement.shadedMesh.mesh;
        Vector3f corner = new Vector3f();
        for (int index = 0; index < 3 * mesh.triangleCount(); index++) {
            placement.toRender.transformPosition(mesh.position(mesh.vertex(index / 3, index % 3), corner));
            positions.addAll(FloatArrayList.of(corner.x, corner.y, corner.z));
        }
    }
}
