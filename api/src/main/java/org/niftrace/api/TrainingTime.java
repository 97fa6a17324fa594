package org.niftrace.api;

/** When a {@link Renderer} trains the models that are neither named by the scene nor in the cache. Until then, BVHs take their place. */
public enum TrainingTime {
    /** Before the call that needs them returns. */
    NOW,
    /** On other threads, while it renders. Each picture takes the models that are ready at its start. */
    BACKGROUND,
    /** Not at all. */
    NEVER
}
