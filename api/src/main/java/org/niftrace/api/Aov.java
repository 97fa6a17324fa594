package org.niftrace.api;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.options.AovLayer;

/**
 * An arbitrary output variable: an image layer that describes the camera rays' first hits. A pixel holds the mean of
 * its samples, unless the layer says otherwise. Each constant names its channels in an EXR file.
 */
public enum Aov {
    /** The base colour; black for the sky. In an EXR file, {@code albedo.R}, {@code .G} and {@code .B}. */
    ALBEDO,
    /**
     * The shading normal in world space, turned towards the camera; zero for the sky. {@code normal.X}, {@code .Y} and
     * {@code .Z}.
     */
    NORMAL,
    /**
     * The distance from the camera along the ray, in world units, over the samples that hit; infinite if none does.
     * {@code depth.Z}.
     */
    DEPTH,
    /** The index in {@link Scene#allInstances} of what the pixel's first sample hits, or -1. {@code instance.id}. */
    INSTANCE,
    /** The fraction of the samples that hit a surface. The colour is not masked by it. {@code alpha.A}. */
    ALPHA;

    /** The name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    AovLayer layer() {
        return AovLayer.valueOf(name());
    }

    static Set<Aov> of(Set<AovLayer> layers) {
        return layers.stream().map(layer -> valueOf(layer.name())).collect(Collectors.toUnmodifiableSet());
    }
}
