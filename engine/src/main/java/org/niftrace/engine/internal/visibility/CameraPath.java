package org.niftrace.engine.internal.visibility;

import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.scene.Track;
import org.niftrace.scenes.internal.staging.Framing;

/** Samples a scene's camera path, and bounds the region that the camera visits. */
public final class CameraPath {
    /** A static camera is moved around a loop whose radius is this fraction of the distance to its target. */
    private static final double STILL_RADIUS = 0.05;

    private static final double STILL_DEGREES = 15;
    /** A region is grown by this fraction of its diagonal. */
    private static final double MARGIN = 0.01;

    /** Of a world with more tiles along a side, only the nearest are covered. */
    private static final int MAX_TILES = 16;

    /** A camera pose, and the animation frame of the rest of the scene. */
    public record Step(Camera camera, int frame) {}

    private CameraPath() {}

    /** At most {@code steps} steps along the camera's path or, without a path, that many around a small loop. */
    public static List<Step> of(Scene scene, int steps, double aspect) {
        Camera camera = scene.camera().orElseGet(() -> Framing.of(scene, aspect));
        SortedSet<Integer> keys = scene.keyFrames();
        int first = keys.isEmpty() ? 0 : keys.first();
        int span = keys.isEmpty() ? 0 : keys.last() - first;
        boolean hasPath = camera.keys().isPresent();
        int count = hasPath ? Math.min(steps, span + 1) : steps;
        return IntStream.range(0, count)
                .mapToObj(step -> {
                    int frame = first + (int) ((long) span * step / Math.max(1, count - 1));
                    return new Step(hasPath ? camera.at(frame) : onLoop(camera, 2 * Math.PI * step / count), frame);
                })
                .toList();
    }

    /** The box around a static camera's loop; empty if the scene has no camera, or if the camera moves. */
    public static Optional<Bounds> aroundStillCamera(Scene scene) {
        return scene.camera()
                .filter(camera -> camera.keys().stream()
                        .flatMap(keys -> keys.values().stream())
                        .allMatch(key -> key.position().distance(camera.position()) == 0))
                .map(camera -> Bounds.at(camera.position())
                        .grown((1 + MARGIN) * STILL_RADIUS * camera.position().distance(camera.target())
                                + camera.lensRadius()));
    }

    /** A box around the camera's path or, for a static camera, around its loop and the scene or the nearest tiles. */
    public static Bounds regionOf(Scene scene) {
        Camera camera = scene.camera().orElseGet(() -> Framing.of(scene, 1));
        List<Camera> keys = camera.keys().map(Track::values).orElse(List.of(camera));
        Bounds region = keys.stream().map(key -> Bounds.at(key.position())).reduce(Bounds.EMPTY, Bounds::union);
        if (region.diagonal() == 0) {
            World world = new World(scene, camera.position());
            boolean isHuge = scene.tiling()
                    .filter(tiling ->
                            tiling.countX() == Tiling.ENDLESS || Math.max(tiling.countX(), tiling.countZ()) > MAX_TILES)
                    .isPresent();
            Bounds content = isHuge
                    ? world.idsWithin(1).mapToObj(world::boundsOf).reduce(Bounds.EMPTY, Bounds::union)
                    : scene.bounds();
            region = content.union(region.grown(STILL_RADIUS * camera.position().distance(camera.target())));
        }
        double lens = keys.stream().mapToDouble(Camera::lensRadius).max().orElseThrow();
        return region.grown(lens + MARGIN * region.diagonal());
    }

    private static Camera onLoop(Camera camera, double angle) {
        Vector3dc eye = camera.position();
        double radius = STILL_RADIUS * eye.distance(camera.target());
        return camera.transformed(new Matrix4d()
                .translate(radius * Math.cos(angle), 0, radius * Math.sin(angle))
                .translate(eye)
                .rotateY(Math.toRadians(STILL_DEGREES) * Math.sin(2 * angle))
                .translate(eye.negate(new Vector3d())));
    }
}
