package org.niftrace.wavefront.internal.scene;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/**
 * The triangles of a mesh that get a BVH.
 *
 * @param triangles null for all of them
 */
public record ExactShape(Mesh mesh, int @Nullable [] triangles, Bounds bounds) {
    static ExactShape whole(Mesh mesh) {
        return new ExactShape(mesh, null, mesh.bounds());
    }

    static ExactShape of(Mesh mesh, BitSet chosen) {
        int[] triangles = chosen.stream().toArray();
        return new ExactShape(mesh, triangles, TriangleSets.boundsOf(mesh, triangles));
    }

    TriangleBvh buildBvh(Workers workers) {
        return triangles == null ? TriangleBvh.build(mesh, workers) : TriangleBvh.build(mesh, triangles, workers);
    }
}
