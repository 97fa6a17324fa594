package org.niftrace.wavefront.internal.scene;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Mesh;

/**
 * Keeps the facets of a coarse smooth mesh from shadowing each other. Rays that graze a facet, or go under it, start from the
 * curved surface that its normals describe (Hanika 2021). Their start moves back along the ray that came in, where nothing
 * can be in the way, so it never crosses a wall. It is reused.
 */
final class TerminatorLift {
    /** The shadow of a facet that is smaller than this many footprints of the ray does not show as a block. */
    private static final float MIN_EDGE = 16;

    /** Normals that lean further, by 40°, belong to a strand or a blade, which the mesh does not describe as a curved surface. */
    private static final float MIN_CORNER_COSINE = 0.766f;

    /** A lower bulge, as a share of the longest edge, counts as flat. */
    private static final float MIN_HEIGHT = 1e-3f;

    /** The lift fades out as a ray's cosine to the facet's normal rises to this. */
    private static final float FADE_COSINE = 0.15f;

    /** The facet's unit normal, on the viewer's side. */
    private final Vector3f faceNormal = new Vector3f();

    private final Vector3f lift = new Vector3f();
    private final Vector3f offset = new Vector3f();
    private final Vector3f normal = new Vector3f();

    /** Returns whether a hit, at this distance from the ray's origin, needs a lift. */
    boolean find(
            Placement placement,
            int triangle,
            RenderTriangle placed,
            float u,
            float v,
            Ray ray,
            float distance,
            float footprint) {
        float edge = Scalars.sqrt(Math.max(placed.firstEdge.lengthSquared(), placed.secondEdge.lengthSquared()));
        if (edge <= MIN_EDGE * footprint) {
            return false;
        }
        Mesh mesh = placement.shadedMesh.mesh;
        placed.normal.mul(-Math.copySign(1, placed.normal.dot(ray.direction)), faceNormal);
        float height = 0;
        for (int corner = 0; corner < 3; corner++) {
            int vertex = mesh.vertex(triangle, corner);
            normal.set(mesh.normal(vertex, 0), mesh.normal(vertex, 1), mesh.normal(vertex, 2));
            if (Directions.normalize(placement.normalToRender(normal, normal))) {
                if (Math.abs(faceNormal.dot(normal)) < MIN_CORNER_COSINE) {
                    return false;
                }
                placed.firstEdge
                        .mul((corner == 1 ? 1 : 0) - u, offset)
                        .fma((corner == 2 ? 1 : 0) - v, placed.secondEdge);
                // How far the point has to rise to the corner's tangent plane, whichever way its normal points.
                float rise = offset.dot(normal) * faceNormal.dot(normal);
                height += (corner == 0 ? 1 - u - v : corner == 1 ? u : v) * Math.max(rise, 0);
            }
        }
        float back = Math.min(height / Math.abs(faceNormal.dot(ray.direction)), Math.min(edge, distance / 2));
        ray.direction.mul(-back, lift);
        return height > MIN_HEIGHT * edge;
    }

    void set(TerminatorLift other) {
        faceNormal.set(other.faceNormal);
        lift.set(other.lift);
    }

    /** From the hit to the start of a ray in a direction of any length. The destination may be the direction. */
    Vector3f offsetTowards(Vector3f direction, float clearance, Vector3f destination) {
        float share = 1 - faceNormal.dot(direction) / (FADE_COSINE * direction.length());
        return faceNormal.mul(clearance, destination).fma(share > 0 ? Math.min(share, 1) : 0, lift);
    }
}
