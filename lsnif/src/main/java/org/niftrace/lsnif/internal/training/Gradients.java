package org.niftrace.lsnif.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.Layer;

/** The gradient of one shard of a batch. Shards are summed in order, whichever threads computed them. */
final class Gradients {
    final float[] network;
    final List<TapGradients> levels;

    Gradients(Architecture architecture) {
        network = new float[Layer.parameterCount(architecture)];
        levels = Stream.generate(TapGradients::new).limit(architecture.levels()).toList();
    }

    void clear() {
        Arrays.fill(network, 0);
        for (TapGradients level : levels) {
            level.count = 0;
        }
    }
}
