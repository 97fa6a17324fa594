package org.niftrace.api;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Bounds;
import org.niftrace.engine.internal.visibility.BakeRequest;

/** How {@link VisibleSets} are baked. Immutable. */
public final class BakeOptions {
    final RendererOptions shared;
    final BakeRequest request;

    private BakeOptions(Builder builder) {
        shared = builder.shared.build();
        request = new BakeRequest(
                builder.region,
                builder.cells,
                builder.budget,
                builder.resolution,
                builder.refinement,
                builder.tolerance);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Collects the options, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {

        private final RendererOptions.Builder shared = RendererOptions.builder();
        private @Nullable Bounds region;
        private int cells = BakeRequest.BY_SCENE;
        private long budget = BakeRequest.BY_SCENE;
        private int resolution = BakeRequest.BY_SCENE;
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
