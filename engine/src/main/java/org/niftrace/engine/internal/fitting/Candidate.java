package org.niftrace.engine.internal.fitting;

import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.SurfaceSampler;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.grouping.TriangleGroups;

/**
 * A compact group of small triangles that a neural model may replace.
 *
 * @param triangleSize the median {@link TriangleGroups#sizeOf}, in object space
 * @param bvh over these triangles, and over those that continue their surface
 */
public record Candidate(
        SceneObject object,
        int[] triangles,
        float triangleSize,
        Bounds bounds,
        SurfaceSampler surface,
        TriangleBvh bvh) {
    /** {@code surface} lists the group's triangles and those connected to them. */
    public static Candidate of(
            SceneObject object, int[] triangles, float triangleSize, int[] surface, Workers workers) {
        Mesh mesh = object.mesh();
        return new Candidate(
                object,
                triangles,
                triangleSize,
                TriangleSets.boundsOf(mesh, triangles),
                new SurfaceSampler(mesh, triangles),
                TriangleBvh.build(mesh, surface, workers));
    }

    /** All of an object, large triangles too. */
    public static Candidate whole(SceneObject object, Workers workers) {
        int[] all = TriangleSets.all(object.mesh());
        return of(object, all, new TriangleGroups(object.mesh()).medianSize(all), all, workers);
    }

    public Mesh mesh() {
        return object.mesh();
    }

    /** The memory of the triangles' BVH if they stayed exact. */
    public long exactBytes() {
        return (long) TriangleBvh.BYTES_PER_TRIANGLE * triangles.length;
    }
}
