package org.niftrace.api;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What became of one of a converted scene's distinct objects: a row of the conversion's table. Immutable. */
public final class ConvertedObject {
    private final String name;
    private final int triangles;
    private final int splats;
    private final int instances;
    private final long bvhBytes;
    private final @Nullable Model model;
    private final @Nullable ExactReason exactReason;

    ConvertedObject(
            String name,
            int triangles,
            int splats,
            int instances,
            long bvhBytes,
            @Nullable Model model,
            @Nullable ExactReason exactReason) {
        this.name = name;
        this.triangles = triangles;
        this.splats = splats;
        this.instances = instances;
        this.bvhBytes = bvhBytes;
        this.model = model;
        this.exactReason = exactReason;
    }

    /** Its key under {@code assets} in the converted scene. */
    public String name() {
        return name;
    }

    public int triangles() {
        return triangles;
    }

    public int splats() {
        return splats;
    }

    /** How often it is placed. */
    public int instances() {
        return instances;
    }

    /** The memory of a BVH over all its triangles or splats, measured by building one. */
    public long bvhBytes() {
        return bvhBytes;
    }

    /**
     * Its model, which leaves out any triangles that glow or are thin-walled glass; empty if it stayed exact. Objects
     * that share a model return the same instance.
     */
    public Optional<Model> model() {
        return Optional.ofNullable(model);
    }

    /** Empty if it has a model. */
    public Optional<ExactReason> exactReason() {
        return Optional.ofNullable(exactReason);
    }
}
