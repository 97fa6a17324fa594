package org.niftrace.lsnif.internal.training;

import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Adam;

/** Takes the steps of one training, on the CPU or on a GPU. */
public interface Optimizer extends AutoCloseable {
    @FunctionalInterface
    interface Factory {
        Optimizer start(TrainingJob job, Workers workers);
    }

    /** Draws a batch of rays, and learns from it. */
    void step(Adam.Rates networkRates, Adam.Rates tableRates);

    /** Writes the trained values back to the job's parameters. */
    default void finish() {}

    @Override
    default void close() {}
}
