package org.niftrace.core.internal.scene;

import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Mesh;

/** A reusable point on a triangle, with its position and normals, in the object's space. */
public final class SurfacePoint {
    public final Vector3f position = new Vector3f();

    /** The unit normal of the triangle's front. */
    public final Vector3f faceNormal = new Vector3f();

    /** The unit shading normal, on the same side as {@link #faceNormal}. */
    public final Vector3f normal = new Vector3f();

    /** From the triangle's first corner to its second, and to its third. */
    public final Vector3f firstEdge = new Vector3f();

    public final Vector3f secondEdge = new Vector3f();

    final Corners corners = new Corners();

    /** Moves to the point with barycentric weights {@code u} and {@code v} for the second and third corner. */
    public SurfacePoint moveTo(Mesh mesh, int triangle, float u, float v) {
        corners.select(mesh, triangle, u, v);
        Mesh holder = corners.holderIn(mesh);
        holder.position(corners.vertices[0], position);
        holder.position(corners.vertices[1], firstEdge).sub(position);
        holder.position(corners.vertices[2], secondEdge).sub(position);
        position.fma(u, firstEdge).fma(v, secondEdge);
        if (!Directions.normalize(firstEdge.cross(secondEdge, faceNormal))) {
            faceNormal.set(0, 0, 1);
        }
        if (mesh.hasNormals()
                && Directions.normalize(
                        normal.set(corners.normal(mesh, 0), corners.normal(mesh, 1), corners.normal(mesh, 2)))) {
            normal.mul(Math.copySign(1, normal.dot(faceNormal)));
        } else {
            normal.set(faceNormal);
        }
        return this;
    }

    /** The triangle's area, in doubles so that a tiny one does not underflow. */
    public double area() {
        return new Vector3d(firstEdge)
                        .cross(secondEdge.x, secondEdge.y, secondEdge.z)
                        .length()
                / 2;
    }

    /** Turns both normals to the side that a ray of this direction comes from. */
    public SurfacePoint face(Vector3f rayDirection) {
        float side = -Math.copySign(1, faceNormal.dot(rayDirection));
        faceNormal.mul(side);
        normal.mul(side);
        return this;
    }
}
