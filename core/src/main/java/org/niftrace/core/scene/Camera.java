package org.niftrace.core.scene;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/** An immutable camera. The getters of an animated one return its first key's values. */
public final class Camera {
    /** How directions map to the picture. The target is at its centre in all of them. */
    public enum Projection {
        /** What it sees vertically is fixed, and the width follows the picture. */
        PERSPECTIVE,
        /** Parallel rays. */
        ORTHOGRAPHIC,
        /** All directions: 360 degrees of longitude across, and 180 of latitude down. */
        EQUIRECTANGULAR,
        /** Equidistant: the angle from the axis is proportional to the radius, in a circle that fits the picture. */
        FISHEYE
    }

    /** The extent is the field of view or an orthographic height. A focus distance of 0 follows the target. */
    private record Optics(Projection projection, double extent, double lensRadius, double focusDistance) {}

    private final String name;
    private final Vector3dc position;
    private final Vector3dc target;
    private final Vector3dc up;
    private final Optics optics;
    private final @Nullable Track<Camera> keys;

    private Camera(
            String name,
            Vector3dc position,
            Vector3dc target,
            Vector3dc up,
            Optics optics,
            @Nullable Track<Camera> keys) {
        Checks.require(position.isFinite() && target.isFinite() && up.isFinite(), "a camera's values must be finite");
        Vector3d forward = target.sub(position, new Vector3d());
        Checks.require(forward.length() > 0, "the camera's target must differ from its position");
        Checks.require(
                forward.normalize().cross(up).length() > 1e-9 * up.length(),
                "the camera looks along its up direction; give it another \"up\"");
        this.name = name;
        this.position = new Vector3d(position);
        this.target = new Vector3d(target);
        this.up = new Vector3d(up);
        this.optics = optics;
        this.keys = keys;
    }

    /** A camera with Y up and a vertical field of view of {@code fov} degrees. */
    public static Camera perspective(Vector3dc position, Vector3dc target, double fov) {
        return perspective(position, target, new Vector3d(0, 1, 0), fov);
    }

    public static Camera perspective(Vector3dc position, Vector3dc target, Vector3dc up, double fov) {
        Checks.require(fov > 0 && fov < 180, "fov must be between 0 and 180 degrees, not " + fov);
        return of(position, target, up, Projection.PERSPECTIVE, fov);
    }

    /**
     * A camera whose rays are parallel. It sees {@code height} world units from top to bottom, and nothing behind it.
     */
    public static Camera orthographic(Vector3dc position, Vector3dc target, Vector3dc up, double height) {
        Checks.require(height > 0 && Double.isFinite(height), "an orthographic camera's height must be above 0");
        return of(position, target, up, Projection.ORTHOGRAPHIC, height);
    }

    /** With Y up and the target towards +X, its picture is an {@link Environment}'s map. */
    public static Camera equirectangular(Vector3dc position, Vector3dc target, Vector3dc up) {
        return of(position, target, up, Projection.EQUIRECTANGULAR, 180);
    }

    /** It sees {@code fov} degrees across its circle, from 1 to 360. Around the circle, the picture is black. */
    public static Camera fisheye(Vector3dc position, Vector3dc target, Vector3dc up, double fov) {
        Checks.require(fov >= 1 && fov <= 360, "a fisheye's fov must be from 1 to 360 degrees, not " + fov);
        return of(position, target, up, Projection.FISHEYE, fov);
    }

    /** An animated camera, named as its first key. The keys must share a projection and not be animated. */
    public static Camera animated(Track<Camera> keys) {
        Camera first = keys.values().get(0);
        Checks.require(
                keys.values().stream().allMatch(key -> key.keys == null && key.projection() == first.projection()),
                "a camera's keys must have one projection, and no keys of their own");
        return new Camera(first.name, first.position, first.target, first.up, first.optics, keys);
    }

    public Camera withName(String name) {
        return mapKeys(key -> new Camera(name, key.position, key.target, key.up, key.optics, null));
    }

    /** A perspective camera with a thin lens of this radius, in world units, that keeps its target sharp. */
    public Camera withLens(double radius) {
        return withLens(radius, OptionalDouble.empty());
    }

    /** A perspective camera with a thin lens, which is sharp in the plane at this distance along its axis. */
    public Camera withLens(double radius, double focusDistance) {
        Checks.require(focusDistance > 0 && Double.isFinite(focusDistance), "the focus distance must be above 0");
        return withLens(radius, OptionalDouble.of(focusDistance));
    }

    /** From another place, or towards another target. */
    public Camera withView(Vector3dc position, Vector3dc target, Vector3dc up) {
        return mapKeys(key -> new Camera(name, position, target, up, key.optics, null));
    }

    /** With another field of view, in degrees. A fisheye stays one, and any other camera becomes a perspective one. */
    public Camera withFov(double fov) {
        return mapKeys(key -> {
            Camera plain = projection() == Projection.FISHEYE
                    ? fisheye(key.position, key.target, key.up, fov)
                    : perspective(key.position, key.target, key.up, fov);
            Optics changed = new Optics(plain.projection(), fov, key.optics.lensRadius, key.optics.focusDistance);
            return new Camera(name, key.position, key.target, key.up, changed, null);
        });
    }

    /** This camera after an affine transform. Its lengths are scaled as its up vector is. */
    public Camera transformed(Matrix4dc transform) {
        return mapKeys(key -> {
            Vector3d movedUp = transform.transformDirection(key.up, new Vector3d());
            double scale = movedUp.length() / key.up.length();
            Optics own = key.optics;
            double extent = own.projection == Projection.ORTHOGRAPHIC ? own.extent * scale : own.extent;
            return new Camera(
                    name,
                    transform.transformPosition(key.position, new Vector3d()),
                    transform.transformPosition(key.target, new Vector3d()),
                    movedUp,
                    new Optics(own.projection, extent, own.lensRadius * scale, own.focusDistance * scale),
                    null);
        });
    }

    /** The camera as it stands at a frame, without keys. */
    public Camera at(int frame) {
        return at((double) frame);
    }

    /** The camera as it stands between frames. */
    public Camera at(double frame) {
        return keys == null ? this : keys.at(frame, Camera::blend);
    }

    /** Empty unless it is animated. */
    public Optional<Track<Camera>> keys() {
        return Optional.ofNullable(keys);
    }

    /** The camera's name, or an empty string. */
    public String name() {
        return name;
    }

    public Vector3dc position() {
        return position;
    }

    public Vector3dc target() {
        return target;
    }

    public Vector3dc up() {
        return up;
    }

    /** The up that it keeps when it is moved. That is Y, unless it lies on its side or stands on its head: an imported camera's own up tilts with it. */
    public Vector3dc levelUp() {
        Vector3d forward = target.sub(position, new Vector3d()).normalize();
        return up.y() > 0 || Math.abs(forward.y) > 1 - 1e-9 ? new Vector3d(0, 1, 0) : up.normalize(new Vector3d());
    }

    public Projection projection() {
        return optics.projection;
    }

    /** The field of view in degrees, from top to bottom or across a fisheye's circle; 0 if it is orthographic. */
    public double fov() {
        return projection() == Projection.ORTHOGRAPHIC ? 0 : optics.extent;
    }

    /** What an orthographic camera sees from top to bottom, in world units; otherwise 0. */
    public double height() {
        return projection() == Projection.ORTHOGRAPHIC ? optics.extent : 0;
    }

    /** In world units; 0 for a pinhole. */
    public double lensRadius() {
        return optics.lensRadius;
    }

    /** The distance along the axis to the plane of focus, in world units. */
    public double focusDistance() {
        return optics.focusDistance > 0 ? optics.focusDistance : position.distance(target);
    }

    private static Camera of(Vector3dc position, Vector3dc target, Vector3dc up, Projection projection, double extent) {
        return new Camera("", position, target, up, new Optics(projection, extent, 0, 0), null);
    }

    private Camera withLens(double radius, OptionalDouble focusDistance) {
        Checks.require(projection() == Projection.PERSPECTIVE, "only a perspective camera can have a lens");
        Checks.require(radius >= 0 && Double.isFinite(radius), "the lens's radius must be 0 or more");
        return mapKeys(key -> new Camera(
                name,
                key.position,
                key.target,
                key.up,
                new Optics(projection(), key.optics.extent, radius, focusDistance.orElse(0)),
                null));
    }

    private Camera mapKeys(UnaryOperator<Camera> change) {
        return keys == null ? change.apply(this) : animated(keys.map(change));
    }

    private static Camera blend(Camera from, Camera to, double fraction) {
        boolean followsTarget = from.optics.focusDistance == 0 && to.optics.focusDistance == 0;
        return new Camera(
                from.name,
                Blends.of(from.position, to.position, fraction),
                Blends.of(from.target, to.target, fraction),
                Blends.of(from.up, to.up, fraction),
                new Optics(
                        from.projection(),
                        Blends.of(from.optics.extent, to.optics.extent, fraction),
                        Blends.of(from.lensRadius(), to.lensRadius(), fraction),
                        followsTarget ? 0 : Blends.of(from.focusDistance(), to.focusDistance(), fraction)),
                null);
    }
}
