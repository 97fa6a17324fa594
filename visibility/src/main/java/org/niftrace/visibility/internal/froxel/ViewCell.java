package org.niftrace.visibility.internal.froxel;

import java.util.Optional;
import java.util.stream.IntStream;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;

/**
 * A sphere of camera positions, with a little freedom to turn. The cell's frustum is wider than the camera's, and its
 * apex is pulled back until it contains all that such a camera can see. Immutable.
 */
public final class ViewCell {
    /** How far a camera may turn to each side, in radians. */
    public static final double TURN = Math.toRadians(15);

    /** The range of tan(field of view / 2) that networks are trained for: 90° to 148°. */
    public static final float MIN_TANGENT = 1;

    public static final float MAX_TANGENT = 3.5f;

    private static final double ROUNDING = 1 + 1e-6;

    public final FroxelSpace space;
    public final Vector3dc center;
    public final double radius;

    /** Rotates the cell's axes (right, down, forward) into world space. */
    private final Matrix3d axes;

    public ViewCell(Camera camera, double radius, FroxelSpace space) {
        this.space = space;
        this.radius = radius;
        center = camera.position();
        axes = axesOf(camera);
    }

    /** Empty if no cell holds the camera: one that is not perspective, or has too wide a view or a lens. */
    public static Optional<ViewCell> around(Camera camera, double aspect, double radius, int side) {
        double halfAngle = StrictMath.atan(tangentOf(camera) * Math.max(1, aspect)) + TURN;
        float tangent = Math.max(MIN_TANGENT, (float) StrictMath.tan(Math.min(halfAngle, Math.PI / 2)));
        return tangent > MAX_TANGENT
                ? Optional.empty()
                : Optional.of(new ViewCell(camera, radius, new FroxelSpace(side, tangent)))
                        .filter(cell -> cell.holds(camera, aspect));
    }

    /** Whether the camera's whole lens is in the sphere, and its whole picture in the frustum. */
    public boolean holds(Camera camera, double aspect) {
        if (camera.projection() != Camera.Projection.PERSPECTIVE
                || camera.position().distance(center) + camera.lensRadius() > radius * ROUNDING) {
            return false;
        }
        Matrix3d toCell = axes.transpose(new Matrix3d()).mul(axesOf(camera));
        double blur = camera.lensRadius() / camera.focusDistance();
        double halfWidth = tangentOf(camera) * aspect + blur;
        double halfHeight = tangentOf(camera) + blur;
        return IntStream.range(0, 4)
                .mapToObj(corner -> toCell.transform(new Vector3d(
                        corner % 2 == 0 ? halfWidth : -halfWidth, corner < 2 ? halfHeight : -halfHeight, 1)))
                .allMatch(ray -> Math.max(Math.abs(ray.x), Math.abs(ray.y)) <= space.tangent * ray.z * ROUNDING);
    }

    /** Maps a world point to (x depth, y depth, depth), with x and y in froxels. */
    public Matrix4d toFroxels() {
        double half = space.side / 2.0;
        return new Matrix4d()
                .m00(half / space.tangent)
                .m11(half / space.tangent)
                .m20(half)
                .m21(half)
                .determineProperties()
                .translate(0, 0, space.pullback)
                .scale(1 / radius)
                .mul(new Matrix4d().set(axes.transpose(new Matrix3d())))
                .translate(center.negate(new Vector3d()));
    }

    /** The world point at an offset from the centre: to the right, down and forward, in radii. */
    public Vector3d pointAt(Vector3dc offset) {
        return axes.transform(offset, new Vector3d()).mul(radius).add(center);
    }

    /** A square view from an offset, with the frustum's axes and angle, clipped to two depths from the apex. */
    View viewFrom(Vector3dc offset, int samples, double near, double far) {
        Vector3d eye = pointAt(offset);
        Vector3d target = axes.getColumn(2, new Vector3d()).mul(radius).add(eye);
        Vector3d up = axes.getColumn(1, new Vector3d()).negate();
        Camera camera = Camera.perspective(eye, target, up, Math.toDegrees(2 * StrictMath.atan(space.tangent)));
        double eyeDepth = space.pullback + offset.z();
        return new View(camera, samples, samples)
                .between(Math.max(0, near - eyeDepth) * radius, (far - eyeDepth) * radius);
    }

    /** One of {@code count} points that fill the unit ball evenly. */
    public static Vector3d evenOffset(int index, int count) {
        return evenDirection(index).mul(StrictMath.cbrt((index + 0.5) / count));
    }

    /** A low-discrepancy sequence of unit vectors: any run of indices covers the sphere evenly. */
    public static Vector3d evenDirection(int index) {
        Vector3d point = r3Point(index);
        double height = 2 * point.x - 1;
        double across = Math.sqrt(1 - height * height);
        double angle = 2 * Math.PI * point.y;
        return new Vector3d(across * StrictMath.cos(angle), height, across * StrictMath.sin(angle));
    }

    /** A point of Roberts's R3 sequence, which fills the unit cube evenly. */
    public static Vector3d r3Point(int index) {
        Vector3d point = new Vector3d(0.8191725133961644, 0.671043606703789, 0.5497004779019701)
                .mul(index)
                .add(0.5, 0.5, 0.5);
        return point.sub(point.floor(new Vector3d()));
    }

    private static double tangentOf(Camera camera) {
        return StrictMath.tan(Math.toRadians(camera.fov()) / 2);
    }

    private static Matrix3d axesOf(Camera camera) {
        Vector3d forward =
                camera.target().sub(camera.position(), new Vector3d()).normalize();
        Vector3d right = forward.cross(camera.up(), new Vector3d()).normalize();
        return new Matrix3d(right, forward.cross(right, new Vector3d()), forward);
    }
}
