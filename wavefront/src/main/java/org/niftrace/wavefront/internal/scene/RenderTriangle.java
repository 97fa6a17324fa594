package org.niftrace.wavefront.internal.scene;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/** A triangle in render space, with what a hit on it needs. A small instance keeps them; others reuse one. */
final class RenderTriangle {
    /** The triangle test's rounding, as a share of the triangle's size. */
    private static final float TEST_ROUNDING = 0x1p-22f;

    final Vector3f corner = new Vector3f();
    final Vector3f firstEdge = new Vector3f();
    final Vector3f secondEdge = new Vector3f();

    /** The unit normal of the front. */
    final Vector3f normal = new Vector3f();

    /** How far from the triangle a ray has to start, so that it does not hit the surface again. */
    float clearance;

    /** Takes the triangle that an object-space point lies on. */
    RenderTriangle set(Placement placement, int triangle, SurfacePoint point) {
        Mesh mesh = placement.shadedMesh.mesh;
        Directions.normalize(placement.normalToRender(point.faceNormal, normal));
        mesh.position(mesh.vertex(triangle, 0), corner);
        Vector3f rounding = placement.roundingAt(corner, firstEdge);
        clearance = Math.abs(normal.x) * rounding.x + Math.abs(normal.y) * rounding.y + Math.abs(normal.z) * rounding.z;
        placement.toRender.transformPosition(corner);
        placement.toRender.transformDirection(point.firstEdge, firstEdge);
        placement.toRender.transformDirection(point.secondEdge, secondEdge);
        clearance += TEST_ROUNDING * (reach(firstEdge) + reach(secondEdge));
        return this;
    }

    /** A point comes from the corners, since a ray's distance is too coarse for it. */
    Vector3f pointAt(float u, float v, Vector3f destination) {
        return firstEdge.mul(u, destination).fma(v, secondEdge).add(corner);
    }

    private static float reach(Vector3f edge) {
        return Math.abs(edge.x) + Math.abs(edge.y) + Math.abs(edge.z);
    }
}
