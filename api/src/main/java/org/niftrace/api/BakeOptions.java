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
         * The world-space box that the view cells fill. By default it surrounds the camera's path. For a still camera
         * it surrounds the camera and the scene, or only the camera if the whole scene would take long to bake.
         */
        public Builder region(Bounds region) {
            Checks.require(
                    Double.isFinite(region.diagonal()) && IntStream.range(0, 3).allMatch(axis -> region.size(axis) > 0),
                    "the region's second corner must be above its first along each axis");
            this.region = region;
            return this;
        }

        /**
         * The maximum number of view cells, rounded down to a power of two. By default a cell is about a fortieth of
         * the scene wide, and there are at most 512.
         */
        public Builder cells(int cells) {
            this.cells = Checks.inRange("cells", cells, 1, 1 << 16);
            return this;
        }

        /**
         * A cell is split only if it sees more triangles than this. By default a twentieth of the scene's instanced
         * triangles, and at most a million.
         */
        public Builder budget(long triangles) {
            Checks.require(triangles >= 0, "the budget must be 0 or more");
            budget = triangles;
            return this;
        }

        /**
         * The side, in pixels, of the cube map of triangle IDs that is rendered at each sample point. Default 1024, or
         * 512 for under 500,000 instanced triangles.
         */
        public Builder resolution(int pixels) {
            resolution = Checks.inRange("the resolution", pixels, 2, 4096);
            return this;
        }

        /** The finest spacing of sample points, as halvings of the smallest cell's longest side. Default 2. */
        public Builder refinement(int halvings) {
            refinement = Checks.inRange("the refinement", halvings, 0, 8);
            return this;
        }

        /**
         * Ends adaptive sampling: four neighbouring cube maps get no sample between them if at most this fraction of
         * their pixels show a triangle that half of them miss. With 0, sampling is uniform. Default 0.04.
         */
        public Builder tolerance(double fraction) {
            Checks.require(fraction >= 0 && fraction <= 1, "the tolerance must be from 0 to 1, not " + fraction);
            tolerance = fraction;
            return this;
        }

        /** Must equal the renderer's, because it decides which objects are split into neural and exact parts. */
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
