package org.niftrace.engine.internal.visibility;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Scene;
import org.niftrace.visibility.internal.baked.Baker;

/** The API's {@code BakeOptions}. A null region, and numbers that are {@link #BY_SCENE}, are chosen to suit the scene. */
public record BakeRequest(
        @Nullable Bounds region, int cells, long budget, int resolution, int refinement, double tolerance) {
    public static final int BY_SCENE = -1;

    private static final int CELLS_ACROSS = 40;
    private static final int MAX_TILES_ACROSS = 5;
    private static final int MAX_DEFAULT_CELLS = 512;
    private static final int FEW_TRIANGLES = 500_000;

    /** The limit on cells times triangles for a default bake: about three minutes on two cores. */
    private static final double MAX_DEFAULT_WORK = 5e6;

    public Baker.Job jobFor(Scene scene, ProgressListener listener) {
        long triangles = budget == BY_SCENE ? Math.min(scene.placedTriangles() / 20, 1_000_000) : budget;
        Bounds covered = region == null ? defaultRegion(scene, listener) : region;
        int depth = Integer.SIZE
                - 1
                - Integer.numberOfLeadingZeros(cells == BY_SCENE ? defaultCells(scene, covered) : cells);
        return new Baker.Job(
                covered,
                depth,
                triangles,
                resolution == BY_SCENE ? defaultResolution(scene) : resolution,
                refinement,
                tolerance);
    }

    private Bounds defaultRegion(Scene scene, ProgressListener listener) {
        Bounds whole = CameraPath.regionOf(scene);
        Optional<Bounds> nearCamera = CameraPath.aroundStillCamera(scene);
        if (nearCamera.isEmpty()
                || cells != BY_SCENE
                || (double) defaultCells(scene, whole) * scene.placedTriangles() <= MAX_DEFAULT_WORK) {
            return whole;
        }
        listener.warning(
                "baking only around the camera, which stands still, because the whole scene would take long; give a region for more");
        return nearCamera.get();
    }

    private static int defaultResolution(Scene scene) {
        return scene.placedTriangles() < FEW_TRIANGLES ? 512 : 1024;
    }

    /** Smaller cells would take more samples, and cull little more. */
    private static int defaultCells(Scene scene, Bounds covered) {
        double extent = scene.tiling()
                .map(tiling -> MAX_TILES_ACROSS * Math.hypot(tiling.sizeX(), tiling.sizeZ()))
                .orElse(Double.POSITIVE_INFINITY);
        double side = Math.min(extent, scene.bounds().diagonal()) / CELLS_ACROSS;
        double count = IntStream.range(0, 3)
                .mapToDouble(axis -> Math.max(1, covered.size(axis) / side))
                .reduce(1, (first, second) -> first * second);
        return (int) Math.min(MAX_DEFAULT_CELLS, 2 * count);
    }
}
