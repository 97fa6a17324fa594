package org.niftrace.scenes.internal.staging;

import java.util.DoubleSummaryStatistics;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector4d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;

/** Places a camera so that a scene fills the picture. */
public final class Framing {
    public static final double FOV = 30;

    /** The fraction of the picture's width or height that the scene takes. */
    private static final double FILL = 0.86;

    /** A side shorter than this fraction of both others makes a scene flat, so it has to be seen from that side. */
    private static final double FLAT = 0.2;

    /** The ground lies this fraction of the diagonal lower, so that it does not coincide with a flat base. */
    private static final double GROUND_GAP = 1e-4;

    private static final double NEARLY_VERTICAL = 0.999;

    /** Of a tiling, this many tiles to each side of the origin are framed. */
    private static final int FRAMED_TILES = 4;

    private final Vector3d center;
    private final Vector3d forward;
    private final Vector3dc top;
    private final Vector3d right;
    private final Vector3d up;
    private final Vector3d left;
    private final Vector3d down;
    private final double slopeAcross;
    private final double slopeUp;
    private final boolean orbiting;

    /** How far the scene reaches past the right, left, top and bottom planes of a frustum whose apex is its centre. */
    private final Vector4d overhang = new Vector4d(Double.NEGATIVE_INFINITY);

    private Framing(Vector3d center, Vector3d forward, double aspect, boolean orbiting) {
        this(center, forward, new Vector3d(0, 1, 0), FOV, aspect, orbiting);
    }

    private Framing(Vector3d center, Vector3d forward, Vector3dc top, double fov, double aspect, boolean orbiting) {
        this.orbiting = orbiting;
        this.top = top;
        this.center = center;
        this.forward = forward;
        right = forward.cross(top, new Vector3d()).normalize();
        up = right.cross(forward, new Vector3d());
        left = right.negate(new Vector3d());
        down = up.negate(new Vector3d());
        slopeUp = FILL * StrictMath.tan(Math.toRadians(fov / 2));
        slopeAcross = slopeUp * aspect;
    }

    /** Fits the scene at all of its keyframes. {@code aspect} is the picture's width over its height. */
    public static Camera of(Scene scene, double aspect) {
        return of(scene, aspect, ProgressListener.NONE);
    }

    /** As {@link #of(Scene, double)}. The listener gets a note if floaters are left out. */
    public static Camera of(Scene scene, double aspect, ProgressListener listener) {
        return of(scene, aspect, false, listener);
    }

    /** Fits a box into a square picture. */
    public static Camera of(Bounds box) {
        Framing framing =
                new Framing(box.center(), towardsCamera(box, false).normalize().negate(), 1, false);
        framing.includeBox(box);
        return framing.camera(box.diagonal());
    }

    /**
     * Fits the scene, and aims at the depth of its centre.
     *
     * @param towardsCamera a unit vector; null to choose one
     * @param orbiting whether it has to fit while the camera turns about the vertical axis
     */
    public static Camera from(
            Scene scene,
            @Nullable Vector3dc towardsCamera,
            Vector3dc up,
            double fov,
            double aspect,
            boolean orbiting,
            ProgressListener listener) {
        Subject subject = subjectOf(withoutTiling(scene), listener);
        Bounds bounds = subject.bounds();
        if (bounds.isEmpty() || bounds.diagonal() == 0) {
            return Camera.perspective(new Vector3d(0, 0, 1), new Vector3d(), fov);
        }
        Vector3d forward = (towardsCamera == null
                        ? towardsCamera(bounds, hasDarkSky(scene, subject)).normalize()
                        : towardsCamera)
                .negate(new Vector3d());
        Framing framing = new Framing(bounds.center(), forward, up, fov, aspect, orbiting);
        subject.visit(framing::include, framing::includeBox);
        Vector3dc position = framing.camera(bounds.diagonal()).position();
        // A turntable turns about its camera's target, which then has to lie on the subject's vertical axis.
        Vector3d along =
                orbiting && Math.abs(forward.y) < NEARLY_VERTICAL ? new Vector3d(forward.x, 0, forward.z) : forward;
        double depth = bounds.center().sub(position).dot(along) / forward.dot(along);
        return Camera.perspective(position, new Vector3d(position).fma(depth, forward), up, fov);
    }

    /** A ground that the scene stands on, floaters aside. */
    public static Ground groundUnder(Scene scene, Ground.Kind kind) {
        if (kind == Ground.Kind.NONE) {
            return Ground.NONE;
        }
        Subject subject = new Subject(withoutTiling(scene));
        DoubleSummaryStatistics heights = new DoubleSummaryStatistics();
        subject.visit(point -> heights.accept(point.y), box -> heights.accept(box.minY()));
        return new Ground(
                kind,
                heights.getCount() == 0
                        ? 0
                        : heights.getMin() - GROUND_GAP * subject.bounds().diagonal());
    }

    /** A camera that keeps the scene in view while it orbits the vertical axis through {@link #centerOf}. */
    static Camera fromAllSides(Scene scene, double aspect, ProgressListener listener) {
        return of(scene, aspect, true, listener);
    }

    /** The centre of a scene that is not empty, without its floaters. */
    public static Vector3d centerOf(Scene scene) {
        Subject subject = new Subject(withoutTiling(scene));
        return (subject.leftOut().isPresent() ? subject.bounds() : scene.bounds()).center();
    }

    private static Camera of(Scene given, double aspect, boolean orbiting, ProgressListener listener) {
        Scene scene = withoutTiling(given);
        if (Orientation.isUpsideDown(scene)) {
            Matrix4d halfTurn = new Matrix4d().scaling(1, -1, -1);
            Scene upright = scene.withEachReplaced(instance -> instance.atKeys().stream()
                    .map(key -> Instance.of(key.object(), halfTurn.mul(key.transform(), new Matrix4d())))
                    .toList());
            return of(upright, aspect, orbiting, listener).transformed(halfTurn);
        }
        Subject subject = subjectOf(scene, listener);
        Bounds bounds = subject.bounds();
        if (bounds.isEmpty() || bounds.diagonal() == 0) {
            return Camera.perspective(new Vector3d(0, 0, 1), new Vector3d(), FOV);
        }
        Framing framing = new Framing(
                bounds.center(),
                towardsCamera(bounds, hasDarkSky(scene, subject)).normalize().negate(),
                aspect,
                orbiting);
        subject.visit(framing::include, framing::includeBox);
        return framing.camera(bounds.diagonal());
    }

    private static Subject subjectOf(Scene scene, ProgressListener listener) {
        Subject subject = new Subject(scene);
        subject.leftOut()
                .ifPresent(floaters ->
                        listener.note("the camera's framing ignores " + floaters + " far from the rest of the scene"));
        return subject;
    }

    private static boolean hasDarkSky(Scene scene, Subject subject) {
        return scene.environment().color().max() == 0 && !subject.hasSplats();
    }

    /** Replaces the tiling with plain instances of the tiles near the origin. */
    private static Scene withoutTiling(Scene scene) {
        World world = new World(scene, new Vector3d());
        Scene.Builder flat = scene.toBuilder().tiling(null);
        world.idsWithin(FRAMED_TILES)
                .skip(world.untiledCount)
                .forEach(id -> flat.add(new Instance(world.instanceOf(id).object(), world.transformOf(id), null)));
        return flat.build();
    }

    private static Vector3d towardsCamera(Bounds bounds, boolean darkSky) {
        if (bounds.size(1) < FLAT * Math.min(bounds.size(0), bounds.size(2))) {
            return new Vector3d(0.3, 0.9, 1);
        }
        if (bounds.size(0) < FLAT * Math.min(bounds.size(1), bounds.size(2))) {
            return new Vector3d(1, 0.25, 0.35);
        }
        // With a dark sky the light is inside, as in a room with an open front, so the camera looks straight in.
        return darkSky ? new Vector3d(0, 0, 1) : new Vector3d(0.35, 0.25, 1);
    }

    private void includeBox(Bounds box) {
        for (int corner = 0; corner < 8; corner++) {
            include(new Vector3d(
                    (corner & 1) == 0 ? box.minX() : box.maxX(),
                    (corner & 2) == 0 ? box.minY() : box.maxY(),
                    (corner & 4) == 0 ? box.minZ() : box.maxZ()));
        }
    }

    private void include(Vector3d point) {
        point.sub(center);
        overhang.x = Math.max(overhang.x, reach(point, right, slopeAcross));
        overhang.y = Math.max(overhang.y, reach(point, left, slopeAcross));
        overhang.z = Math.max(overhang.z, reach(point, up, slopeUp));
        overhang.w = Math.max(overhang.w, reach(point, down, slopeUp));
    }

    /** How far a point lies past one side of the frustum; if the camera turns, the farthest that it ever does. */
    private double reach(Vector3d point, Vector3d side, double slope) {
        double x = side.x - slope * forward.x;
        double z = side.z - slope * forward.z;
        double level = orbiting
                ? Math.sqrt((x * x + z * z) * (point.x * point.x + point.z * point.z))
                : x * point.x + z * point.z;
        return level + (side.y - slope * forward.y) * point.y;
    }

    /** Moves sideways until opposite overhangs are equal, and back until none is left. */
    private Camera camera(double diagonal) {
        double back =
                Math.max((overhang.x + overhang.y) / (2 * slopeAcross), (overhang.z + overhang.w) / (2 * slopeUp));
        Vector3d position = new Vector3d(center)
                .fma((overhang.x - overhang.y) / 2, right)
                .fma((overhang.z - overhang.w) / 2, up)
                .fma(-back, forward);
        return Camera.perspective(position, new Vector3d(position).fma(diagonal, forward), top, FOV);
    }
}
