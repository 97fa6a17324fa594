package org.niftrace.bvh.internal;

import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/**
 * An instance leaf: it transforms rays into the prototype BVH that all copies of a {@link Copy} share.
 *
 * @param prototype its hits are indices into {@code triangles}
 * @param tolerance how far the prototype may lie from the copy's true triangles, in prototype space
 */
record CopyLeaf(TriangleBvh prototype, int[] triangles, Matrix4x3fc toPrototype, float tolerance, Bounds bounds) {
    /** The rounding error of a ray's transform, relative to the coordinates. */
    private static final float ROUNDING = 0x1p-21f;

    /** The approximate heap size of this record, its matrix and its box. */
    private static final int FIXED_BYTES = 192;

    static CopyLeaf of(Mesh mesh, Copy copy, int[] prototypeTriangles, TriangleBvh prototype) {
        float scale = copy.toPrototype().getColumn(0, new Vector3f()).length();
        Vector3f own = new Vector3f();
        Vector3f shared = new Vector3f();
        float tolerance = 0;
        for (int corner = 0; corner < 3 * prototypeTriangles.length; corner++) {
            mesh.position(mesh.vertex(copy.triangles()[corner / 3], corner % 3), own);
            mesh.position(mesh.vertex(prototypeTriangles[corner / 3], corner % 3), shared);
            float rounding = ROUNDING * Math.max(scale * own.length(), shared.length());
            tolerance = Math.max(
                    tolerance, copy.toPrototype().transformPosition(own).distance(shared) + rounding);
        }
        Bounds bounds = TriangleSets.boundsOf(mesh, copy.triangles()).grown(tolerance / scale);
        return new CopyLeaf(prototype, copy.triangles(), copy.toPrototype(), tolerance, bounds);
    }

    /** Excludes the shared prototype. */
    long bytes() {
        return FIXED_BYTES + (long) TriangleBvh.BYTES_PER_COPIED_TRIANGLE * triangles.length;
    }
}
