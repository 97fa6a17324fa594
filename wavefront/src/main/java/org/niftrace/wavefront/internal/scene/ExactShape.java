package org.niftrace.wavefront.internal.scene;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.composite.ExactTriangles;

/**
 * The triangles of a mesh that get a BVH.
 *
 * @param triangles null for all of them
 * @param repeats the copies among them
 */
public record ExactShape(Mesh mesh, int @Nullable [] triangles, List<List<Copy>> repeats, Bounds bounds) {
    static ExactShape whole(Mesh mesh) {
        return new ExactShape(mesh, null, List.of(), mesh.bounds());
    }

    static ExactShape of(Mesh mesh, ExactTriangles.Numbers chosen) {
        int[] triangles = chosen.all().stream().toArray();
        return new ExactShape(mesh, triangles, chosen.repeats(), TriangleSets.boundsOf(mesh, triangles));
    }

    boolean isPosed() {
        return MeshInternals.get().isPosed(mesh);
    }

    IntStream allTriangles() {
        return triangles == null ? IntStream.range(0, mesh.triangleCount()) : Arrays.stream(triangles);
    }

    TriangleBvh buildBvh(Workers workers) {
        return triangles == null
                ? TriangleBvh.build(mesh, workers)
                : TriangleBvh.build(mesh, triangles, repeats, workers);
    }
}
