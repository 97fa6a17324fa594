package org.niftrace.scenes.internal.staging;

import java.util.BitSet;
import org.joml.Vector3d;
import org.joml.Vector4d;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;

/** Places a camera so that a scene fills the picture. */
public final class Framing {
    private static final double FOV = 30;

    /** The share of the picture's width or height that the scene takes. */
    private static final double FILL = 0.86;

    /** With more triangles than this, the instances' boxes are fitted instead. */
    private static final long MOST_TRIANGLES_TO_VISIT = 20_000_000;

    /** A side shorter than this share of both others makes a scene flat, so it has to be seen from that side. */
    private static final double FLAT = 0.2;

    private final Vector3d center;
    private final Vector3d forward;
    private final Vector3d right;
    private final Vector3d up;
    private final double slopeAcross;
    private final double slopeUp;

    /** How far the scene reaches past the right, left, top and bottom of a frustum whose tip is at its center. */
    private final Vector4d overhang = new Vector4d(Double.NEGATIVE_INFINITY);

    private Framing(Vector3d center, Vector3d forward, double aspect) {
        this.center = center;
        this.forward = forward;
        right = forward.cross(0, 1, 0, new Vector3d()).normalize();
        up = right.cross(forward, new Vector3d());
        slopeUp = FILL * StrictMath.tan(Math.toRadians(FOV / 2));
        slopeAcross = slopeUp * aspect;
    }

    /** {@code aspect} is the picture's width over its height. */
    public static Camera of(Scene scene, double aspect) {
        Bounds bounds = scene.bounds();
        if (bounds.isEmpty() || bounds.diagonal() == 0) {
            return Camera.perspective(new Vector3d(0, 0, 1), new Vector3d(), FOV);
        }
        Framing framing = new Framing(
                bounds.center(), towardsCamera(scene, bounds).normalize().negate(), aspect);
        boolean visitTriangles = scene.placedTriangles() <= MOST_TRIANGLES_TO_VISIT;
        scene.instances().forEach(visitTriangles ? framing::includeTriangles : framing::includeBox);
        return framing.camera(bounds.diagonal());
    }

    private static Vector3d towardsCamera(Scene scene, Bounds bounds) {
        if (bounds.size(1) < FLAT * Math.min(bounds.size(0), bounds.size(2))) {
            return new Vector3d(0.3, 0.9, 1);
        }
        if (bounds.size(0) < FLAT * Math.min(bounds.size(1), bounds.size(2))) {
            return new Vector3d(1, 0.25, 0.35);
        }
        // With a dark sky the light is inside, as in a room with an open front, so the camera looks straight in.
        return scene.environment().color().max() == 0 ? new Vector3d(0, 0, 1) : new Vector3d(0.35, 0.25, 1);
    }

    private void includeTriangles(Instance instance) {
        Mesh mesh = instance.object().mesh();
        BitSet used = new BitSet(mesh.vertexCount());
        for (int corner = 0; corner < 3 * mesh.triangleCount(); corner++) {
            used.set(mesh.vertex(corner / 3, corner % 3));
        }
        Vector3d point = new Vector3d();
        used.stream()
                .forEach(vertex -> include(instance.transform()
                        .transformPosition(point.set(
                                mesh.position(vertex, 0), mesh.position(vertex, 1), mesh.position(vertex, 2)))));
    }

    private void includeBox(Instance instance) {
        Bounds box = instance.bounds();
        for (int corner = 0; corner < 8; corner++) {
            include(new Vector3d(
                    (corner & 1) == 0 ? box.minX() : box.maxX(),
                    (corner & 2) == 0 ? box.minY() : box.maxY(),
                    (corner & 4) == 0 ? box.minZ() : box.maxZ()));
        }
    }

    private void include(Vector3d point) {
        double depth = point.sub(center).dot(forward);
        overhang.x = Math.max(overhang.x, point.dot(right) - slopeAcross * depth);
        overhang.y = Math.max(overhang.y, -point.dot(right) - slopeAcross * depth);
        overhang.z = Math.max(overhang.z, point.dot(up) - slopeUp * depth);
        overhang.w = Math.max(overhang.w, -point.dot(up) - slopeUp * depth);
    }

    /** Moves sideways until opposite overhangs are equal, and back until none is left. */
    private Camera camera(double diagonal) {
        double back =
                Math.max((overhang.x + overhang.y) / (2 * slopeAcross), (overhang.z + overhang.w) / (2 * slopeUp));
        Vector3d position = new Vector3d(center)
                .fma((overhang.x - overhang.y) / 2, right)
                .fma((overhang.z - overhang.w) / 2, up)
                .fma(-back, forward);
        return Camera.perspective(position, new Vector3d(position).fma(diagonal, forward), FOV);
    }
}
