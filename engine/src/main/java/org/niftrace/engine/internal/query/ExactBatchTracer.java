package org.niftrace.engine.internal.query;

import org.joml.Vector3f;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/** Finds the distances and normals of a batch's hits through a BVH. One thread's scratch memory. */
public final class ExactBatchTracer implements BatchTracer {
    private final Mesh mesh;
    private final TriangleBvh bvh;
    private final TriangleTracer tracer = new TriangleTracer();
    private final SurfacePoint point = new SurfacePoint();
    private final Ray ray = new Ray();
    private final int[] hitRays = new int[RayQueries.CPU_BATCH];
    private final int[] triangles = new int[RayQueries.CPU_BATCH];
    private final float[] u = new float[RayQueries.CPU_BATCH];
    private final float[] v = new float[RayQueries.CPU_BATCH];

    public ExactBatchTracer(Mesh mesh, TriangleBvh bvh) {
        this.mesh = mesh;
        this.bvh = bvh;
    }

    @Override
    public long accelerationBytes() {
        return bvh.bytes();
    }

    @Override
    public void trace(RayBatch rays, HitBatch hits) {
        int count = 0;
        for (int index = 0; index < rays.size(); index++) {
            if (tracer.closestHit(bvh, rays.get(index, ray))) {
                hitRays[count] = index;
                triangles[count] = tracer.triangle();
                u[count] = tracer.u();
                v[count++] = tracer.v();
            }
            hits.distance[index] = ray.maxDistance;
        }
        // In a loop of their own, the cache misses of many hits' vertices overlap.
        for (int hit = 0; hit < count; hit++) {
            Vector3f normal = point.moveTo(mesh, triangles[hit], u[hit], v[hit]).normal;
            float facing = normal.dot(rays.direction.get(hitRays[hit], ray.direction));
            hits.normal.set(hitRays[hit], normal.mul(-Math.copySign(1, facing)));
        }
    }
}
