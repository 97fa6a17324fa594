package org.niftrace.api;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.internal.CameraWalk;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Scene;
import org.niftrace.visibility.internal.baked.Baker;

/** How {@link VisibleSets} are baked. Immutable. */
public final class BakeOptions {
    private static final int CELLS_ACROSS = 40;
    private static final int MOST_TILES_ACROSS = 5;
    private static final int USUAL_MOST_CELLS = 512;
    private static final int FEW_TRIANGLES = 500_000;

    /** Cells times triangles: up to about three minutes on two cores. */
    private static final double MOST_USUAL_WORK = 5e6;

    private final RendererOptions shared;
    private final @Nullable Bounds region;
    private final int cells;
    private final long budget;
    private final int resolution;
    private final int refinement;
    private final double tolerance;

    private BakeOptions(Builder builder) {
        shared = builder.shared.build();
        region = builder.region;
        cells = builder.cells;
        budget = builder.budget;
        resolution = builder.resolution;
        refinement = builder.refinement;
        tolerance = builder.tolerance;
    }

    public static Builder builder() {
        return new Builder();
    }

    RendererOptions shared() {
        return shared;
    }

    Baker.Job jobFor(Scene scene, ProgressListener listener) {
        long triangles = budget == Builder.BY_SCENE ? Math.min(scene.placedTriangles() / 20, 1_000_000) : budget;
        Bounds covered = region == null ? usualRegion(scene, listener) : region;
        int depth = Integer.SIZE
                - 1
                - Integer.numberOfLeadingZeros(cells == Builder.BY_SCENE ? usualCells(scene, covered) : cells);
        return new Baker.Job(
                covered,
                depth,
                triangles,
                resolution == Builder.BY_SCENE ? usualResolution(scene) : resolution,
                refinement,
                tolerance);
    }

    private Bounds usualRegion(Scene scene, ProgressListener listener) {
        Bounds whole = CameraWalk.regionOf(scene);
        Optional<Bounds> stroll = CameraWalk.strollOf(scene);
        if (stroll.isEmpty()
                || cells != Builder.BY_SCENE
                || (double) usualCells(scene, whole) * scene.placedTriangles() <= MOST_USUAL_WORK) {
            return whole;
        }
        listener.warning(
                "baking only around the camera, which stands still, because the whole scene would take long; give a region for more");
        return stroll.get();
    }

    private static int usualResolution(Scene scene) {
        return scene.placedTriangles() < FEW_TRIANGLES ? 512 : 1024;
    }

    /** Smaller cells would take more samples, and cull little more. */
    private static int usualCells(Scene scene, Bounds covered) {
        double extent = scene.tiling()
                .map(tiling -> MOST_TILES_ACROSS * Math.hypot(tiling.sizeX(), tiling.sizeZ()))
                .orElse(Double.POSITIVE_INFINITY);
        double side = Math.min(extent, scene.bounds().diagonal()) / CELLS_ACROSS;
        double count = IntStream.range(0, 3)
                .mapToDouble(axis -> Math.max(1, covered.size(axis) / side))
                .reduce(1, (first, second) -> first * second);
        return (int) Math.min(USUAL_MOST_CELLS, 2 * count);
    }

    /** Collects the options, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private static final int BY_SCENE = -1;

        private final RendererOptions.Builder shared = RendererOptions.builder();
        private @Nullable Bounds region;
        private int cells = BY_SCENE;
        private long budget = BY_SCENE;
        private int resolution = BY_SCENE;
        private int refinement = 2;
        private double tolerance = 0.04;

        private Builder() {}

        /**
         * Where the camera may be. By default around its path. If it stands still, the default is around it and the scene,
         * or only around it where that would take long.
         */
        public Builder region(Bounds region) {
            Checks.require(
                    Double.isFinite(region.diagonal()) && IntStream.range(0, 3).allMatch(axis -> region.size(axis) > 0),
                    "the region's second corner must be above its first along each axis");
            this.region = region;
            return this;
        }

        /**
         * The most cells, which is rounded down to a power of two. By default they are about a fortieth of the scene
         * wide, and at most 512.
         */
        public Builder cells(int cells) {
            this.cells = Checks.inRange("cells", cells, 1, 1 << 16);
            return this;
        }

        /**
         * A cell that sees no more triangles is not halved. By default a twentieth of those placed, and at most a
         * million.
         */
        public Builder budget(long triangles) {
            Checks.require(triangles >= 0, "the budget must be 0 or more");
            budget = triangles;
            return this;
        }

        /** The pixels along a visibility cube's edge. Default 1024, and 512 for under 500,000 placed triangles. */
        public Builder resolution(int pixels) {
            resolution = Checks.inRange("the resolution", pixels, 2, 4096);
            return this;
        }

        /** How often sampling may halve the smallest cell's longest side. Default 2. */
        public Builder refinement(int halvings) {
            refinement = Checks.inRange("the refinement", halvings, 0, 8);
            return this;
        }

        /**
         * No cube is put between four in which at most this share of the pixels show a triangle that half of them lack.
         * With 0, the cubes lie on a uniform grid. Default 0.04.
         */
        public Builder tolerance(double share) {
            Checks.require(share >= 0 && share <= 1, "the tolerance must be from 0 to 1, not " + share);
            tolerance = share;
            return this;
        }

        /** That of the renders, since it decides which objects are split into a neural and an exact part. */
        public Builder neuralThreshold(int triangles) {
            shared.neuralThreshold(triangles);
            return this;
        }

        /** By default one for each core. The result does not depend on it. */
        public Builder threads(int threads) {
            shared.threads(threads);
            return this;
        }

        public BakeOptions build() {
            return new BakeOptions(this);
        }
    }
}
