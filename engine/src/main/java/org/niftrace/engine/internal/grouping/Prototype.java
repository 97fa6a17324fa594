package org.niftrace.engine.internal.grouping;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.joml.Matrix4d;
import org.joml.Matrix4f;
import org.joml.Matrix4x3f;
import org.joml.Vector3d;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/**
 * A piece of a mesh against which others are matched vertex by vertex. An exporter that bakes instances into one mesh
 * keeps their vertex order, so three vertices give the transform and all others verify it.
 */
final class Prototype {
    /** A vertex may be off by this fraction of the piece's size, or by its coordinates' rounding, up to a limit. */
    private static final double TOLERANCE = 2e-5;

    private static final double ROUNDING = 0x1p-19;
    private static final double MAX_TOLERANCE = 1e-3;

    private static final double MIN_NORMAL_COSINE = 0.99;
    private static final float ATTRIBUTE_TOLERANCE = 1e-3f;

    private final ShadedMesh shadedMesh;
    private final Mesh mesh;
    private final int[] triangles;

    /** Three corners that lie far apart and not on a line. */
    private final int origin;

    private final int along;
    private final int across;
    private final Matrix4d frame;

    Prototype(ShadedMesh shadedMesh, int[] triangles) {
        this.shadedMesh = shadedMesh;
        mesh = shadedMesh.mesh;
        this.triangles = triangles;
        origin = farthest(corner(triangles, 0, new Vector3d())::distanceSquared);
        Vector3d start = corner(triangles, origin, new Vector3d());
        along = farthest(start::distanceSquared);
        Vector3d axis = corner(triangles, along, new Vector3d()).sub(start).normalize();
        across = farthest(point -> point.sub(start).cross(axis).lengthSquared());
        frame = frameOf(triangles);
    }

    /** Empty unless the others are these triangles under a similarity transform, with the same shading attributes. */
    Optional<Copy> match(int[] others) {
        if (others.length != triangles.length) {
            return Optional.empty();
        }
        Matrix4d transform = frame.mulAffine(frameOf(others).invertAffine(), new Matrix4d());
        double scale = transform.getColumn(0, new Vector3d()).length();
        double size = frame.getColumn(0, new Vector3d()).length();
        Vector3d own = new Vector3d();
        Vector3d other = new Vector3d();
        double reach = size
                + Math.max(
                        corner(triangles, origin, own).length(),
                        scale * corner(others, origin, other).length());
        double tolerance = Math.min(Math.max(TOLERANCE * size, ROUNDING * reach), MAX_TOLERANCE * size);
        for (int corner = 0; corner < 3 * triangles.length; corner++) {
            transform.transformPosition(corner(others, corner, other));
            if (!(other.distance(corner(triangles, corner, own)) <= tolerance)
                    || !looksAlike(others, corner)
                    || !normalsAgree(vertex(triangles, corner), vertex(others, corner), transform, own, other)) {
                return Optional.empty();
            }
        }
        Matrix4x3f narrow = new Matrix4x3f().set(new Matrix4f(transform));
        return Float.isFinite(narrow.determinant()) && narrow.determinant() > Float.MIN_NORMAL
                ? Optional.of(new Copy(others, narrow))
                : Optional.empty();
    }

    /** A shared model gives all copies its prototype's materials and colours. */
    private boolean looksAlike(int[] others, int corner) {
        int own = vertex(triangles, corner);
        int other = vertex(others, corner);
        float difference = 0;
        for (int channel = 0; shadedMesh.hasVertexColors() && channel < 4; channel++) {
            difference += Math.abs(mesh.color(own, channel) - mesh.color(other, channel));
        }
        Texture texture = shadedMesh.materialOf(triangles[corner / 3]).baseColorTexture();
        for (int axis = 0; texture != null && mesh.hasTextureCoordinates(texture.coordinateSet()) && axis < 2; axis++) {
            difference += Math.abs(mesh.textureCoordinate(texture.coordinateSet(), own, axis)
                    - mesh.textureCoordinate(texture.coordinateSet(), other, axis));
        }
        return difference <= ATTRIBUTE_TOLERANCE
                && mesh.materialSlot(triangles[corner / 3]) == mesh.materialSlot(others[corner / 3]);
    }

    private boolean normalsAgree(int ownVertex, int otherVertex, Matrix4d transform, Vector3d own, Vector3d other) {
        if (!mesh.hasNormals()) {
            return true;
        }
        transform.transformDirection(normal(otherVertex, other));
        return normal(ownVertex, own).dot(other) >= MIN_NORMAL_COSINE * own.length() * other.length();
    }

    private Matrix4d frameOf(int[] piece) {
        Vector3d start = corner(piece, origin, new Vector3d());
        Vector3d x = corner(piece, along, new Vector3d()).sub(start);
        Vector3d z = x.cross(corner(piece, across, new Vector3d()).sub(start), new Vector3d())
                .normalize(x.length());
        Vector3d y = z.cross(x, new Vector3d()).normalize(x.length());
        return new Matrix4d(x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, z.x, z.y, z.z, 0, start.x, start.y, start.z, 1);
    }

    private int farthest(ToDoubleFunction<Vector3d> distance) {
        Vector3d point = new Vector3d();
        int farthest = 0;
        double largest = 0;
        for (int corner = 0; corner < 3 * triangles.length; corner++) {
            double own = distance.applyAsDouble(corner(triangles, corner, point));
            if (own > largest) {
                largest = own;
                farthest = corner;
            }
        }
        return farthest;
    }

    private Vector3d normal(int vertex, Vector3d destination) {
        return destination.set(mesh.normal(vertex, 0), mesh.normal(vertex, 1), mesh.normal(vertex, 2));
    }

    private Vector3d corner(int[] piece, int corner, Vector3d destination) {
        int vertex = vertex(piece, corner);
        return destination.set(mesh.position(vertex, 0), mesh.position(vertex, 1), mesh.position(vertex, 2));
    }

    private int vertex(int[] piece, int corner) {
        return mesh.vertex(piece[corner / 3], corner % 3);
    }
}
