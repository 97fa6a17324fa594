package org.niftrace.api;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.convert.PagedCopies;
import org.niftrace.lsnif.TrainingSettings;

/** How a {@link Converter} chooses and trains models. The defaults are a renderer's. Immutable. */
public final class ConversionOptions {
    final RendererOptions shared;
    private final boolean meshes;
    private final long pageAbove;
    private final @Nullable Path trimmedTo;

    private ConversionOptions(RendererOptions shared, boolean meshes, @Nullable Path trimmedTo, long pageAbove) {
        this.pageAbove = pageAbove;
        this.trimmedTo = trimmedTo;
        this.shared = shared;
        this.meshes = meshes;
    }

    public static Builder builder() {
        return new Builder(RendererOptions.builder());
    }

    /** A builder that starts with a renderer's neural threshold, training, cache, threads and back end. */
    public static Builder builder(RendererOptions renderer) {
        return new Builder(renderer.toBuilder());
    }

    /** A builder that starts as these options. */
    public Builder toBuilder() {
        return builder(shared).meshes(meshes).trimmedTo(trimmedTo).pageAbove(pageAbove);
    }

    public int neuralThreshold() {
        return shared.neuralThreshold();
    }

    public TrainingSettings training() {
        return shared.training();
    }

    public Optional<Path> cache() {
        return shared.cache();
    }

    public int threads() {
        return shared.threads();
    }

    public Backend backend() {
        return shared.backend();
    }

    public boolean meshes() {
        return meshes;
    }

    public Optional<Path> trimmedTo() {
        return Optional.ofNullable(trimmedTo);
    }

    public long pageAbove() {
        return pageAbove;
    }

    /** The scene with the meshes paged that these options page. */
    Scene paged(Scene scene, ProgressListener listener) {
        return meshes && trimmedTo == null ? PagedCopies.of(scene, pageAbove, shared.config, listener) : scene;
    }

    /** Collects the options, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private final RendererOptions.Builder shared;
        private boolean meshes = true;
        private long pageAbove = Paging.MIN_TRIANGLES;
        private @Nullable Path trimmedTo;

        private Builder(RendererOptions.Builder shared) {
            this.shared = shared;
        }

        /** See {@link RendererOptions.Builder#neuralThreshold}. */
        public Builder neuralThreshold(int triangles) {
            shared.neuralThreshold(triangles);
            return this;
        }

        /** How to train the objects that name no model of their own. */
        public Builder training(TrainingSettings training) {
            shared.training(training);
            return this;
        }

        /** See {@link RendererOptions.Builder#cache}. An interrupted conversion resumes even without a cache. */
        public Builder cache(@Nullable Path folder) {
            shared.cache(folder);
            return this;
        }

        /** By default one for each core. The result does not depend on it. */
        public Builder threads(int threads) {
            shared.threads(threads);
            return this;
        }

        /** What trains the models. Default {@link Backend#AUTO}. */
        public Builder backend(Backend backend) {
            shared.backend(backend);
            return this;
        }

        /**
         * Whether neural parts keep their triangles beside their models. Default true. Without them the scene is far
         * smaller, and is rendered with {@link Primary#TRACED}. Exact parts always keep their triangles.
         */
        public Builder meshes(boolean meshes) {
            this.meshes = meshes;
            return this;
        }

        /**
         * Drops those triangles of neural objects that are in none of the {@link VisibleSets} in this file. Null, the
         * default, keeps all.
         */
        public Builder trimmedTo(@Nullable Path sets) {
            trimmedTo = sets;
            return this;
        }

        /**
         * A mesh in memory with more triangles is stored {@linkplain Mesh#isPaged() paged}, where it can be. Default: {@link
         * Paging#MIN_TRIANGLES}. To keep a giant file out of memory, load it with {@link Paging#FOR_CONVERSION} too. Without a
         * {@link #cache}, paged meshes are made in the default one.
         */
        public Builder pageAbove(long triangles) {
            pageAbove = new Paging(triangles, null).above();
            return this;
        }

        public ConversionOptions build() {
            Checks.require(meshes || trimmedTo == null, "a scene without meshes has nothing to trim");
            return new ConversionOptions(shared.build(), meshes, trimmedTo, pageAbove);
        }
    }
}
