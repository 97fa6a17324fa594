package org.niftrace.wavefront.internal.cpu;

/** Intersects a batch of rays with one kind of geometry. {@link NarrowPhaseStage} lists the kinds. One thread's scratch memory. */
interface PairTracer {
    /**
     * Traces the sorted pairs from {@code first} on, as many as can share a batch, and keeps each ray's nearest hit.
     *
     * @return the first pair that is left
     */
    int trace(PairList sorted, int first, RayQueue queue);
}
