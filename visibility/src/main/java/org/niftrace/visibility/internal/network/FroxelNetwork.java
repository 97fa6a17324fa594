package org.niftrace.visibility.internal.network;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Workers;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;

/** A visibility network: its layers and their weights, which must not be modified. */
public record FroxelNetwork(Layers layers, float[] parameters) {
    /** The head takes this many froxels at a time, so that its tensors stay in the cache. */
    private static final int HEAD_FROXELS = 1024;

    /** The occupied froxels that are more likely visible than not. */
    public FroxelGrid predict(CellObservation observation, Convolver convolver, Workers workers) {
        Blocks blocks = new Blocks(observation, layers.shape);
        Layers.Encoding encoding = layers.encode(Tape.predicting(parameters), blocks, convolver);
        float[] logits = new float[blocks.froxels.length];
        workers.forEachRange(logits.length, HEAD_FROXELS, (from, to, worker) -> {
            Tensor found =
                    layers.logits(Tape.predicting(parameters), encoding, Arrays.copyOfRange(blocks.froxels, from, to));
            System.arraycopy(found.values, 0, logits, from, to - from);
        });
        FroxelGrid visible = new FroxelGrid(observation.space().side);
        IntStream.range(0, logits.length)
                .filter(froxel -> logits[froxel] >= 0)
                .forEach(froxel -> visible.add(blocks.froxels[froxel]));
        return visible;
    }
}
