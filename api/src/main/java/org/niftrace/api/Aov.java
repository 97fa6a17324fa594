package org.niftrace.api;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.options.Layer;

/**
 * A layer beside the picture's colour, about what the camera sees first. Each is a mean over a pixel's samples unless
 * it says otherwise.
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
    /** The place in {@link Scene#allInstances} of what the pixel's first sample hits, or -1. {@code instance.id}. */
    INSTANCE,
    /** The share of the samples that hit a surface. The colour holds the sky all the same. {@code alpha.A}. */
    ALPHA;

    /** The name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    Layer layer() {
        return Layer.valueOf(name());
    }

    static Set<Aov> of(Set<Layer> layers) {
        return layers.stream().map(layer -> valueOf(layer.name())).collect(Collectors.toUnmodifiableSet());
    }
}
