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
 * A ball of places for a camera, which may also turn a little. Its frustum is wider than the camera's, and its apex is
 * pulled back until it holds all that such a camera can see. Immutable.
 */
public final class ViewCell {
    /** How far a camera may turn to each side. */
    public static final double TURN = Math.toRadians(15);

    /** The tangents of half the frustum's angle for which networks are trained: 90° to 148° in all. */
    public static final float LEAST_TANGENT = 1;

    public static final float MOST_TANGENT = 3.5f;

    private static final double ROUNDING = 1 + 1e-6;

    public final FroxelSpace space;
    public final Vector3dc center;
    public final double radius;

    /** From right, down and forward to the world's directions. */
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
        float tangent = Math.max(LEAST_TANGENT, (float) StrictMath.tan(Math.min(halfAngle, Math.PI / 2)));
        return tangent > MOST_TANGENT
                ? Optional.empty()
                : Optional.of(new ViewCell(camera, radius, new FroxelSpace(side, tangent)))
                        .filter(cell -> cell.holds(camera, aspect));
    }

    /** Whether the camera's whole lens is in the ball, and its whole picture in the frustum. */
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

    /** A square view with the frustum's axes and angle from an offset, of what lies between two of the grid's depths. */
    View viewFrom(Vector3dc offset, int samples, double near, double far) {
        Vector3d eye = pointAt(offset);
        Camera camera = Camera.perspective(
                eye,
                axes.getColumn(2, new Vector3d()).mul(radius).add(eye),
                axes.getColumn(1, new Vector3d()).negate(),
                Math.toDegrees(2 * StrictMath.atan(space.tangent)));
        double eyeDepth = space.pullback + offset.z();
        return new View(camera, samples, samples)
                .between(Math.max(0, near - eyeDepth) * radius, (far - eyeDepth) * radius);
    }

    /** The offset of one of so many points that fill the ball evenly. */
    public static Vector3d evenOffset(int index, int count) {
        return evenDirection(index).mul(StrictMath.cbrt((index + 0.5) / count));
    }

    /** One of a sequence of directions, any stretch of which covers the sphere evenly. */
    public static Vector3d evenDirection(int index) {
        Vector3d shares = spread(index);
        double height = 2 * shares.x - 1;
        double across = Math.sqrt(1 - height * height);
        double angle = 2 * Math.PI * shares.y;
        return new Vector3d(across * StrictMath.cos(angle), height, across * StrictMath.sin(angle));
    }

    /** A point of Roberts's R3 sequence, which fills the unit cube evenly. */
    public static Vector3d spread(int index) {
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
