package org.niftrace.lsnif.internal.training;

import java.util.SplittableRandom;

/** Draws one shard of a batch and computes its gradient. One thread's scratch memory. */
@FunctionalInterface
interface ShardPass {
    void compute(SplittableRandom random, int count, Gradients shard);
}
