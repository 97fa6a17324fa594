package org.niftrace.visibility.internal.network;

import org.niftrace.core.internal.Checks;

/**
 * What a network takes in.
 *
 * @param froxels along each side of the grid
 * @param interleave the froxels along a block's side, which become the features of one site
 * @param guided whether it also reads the observation's depth buffers, which the paper's does not
 */
public record NetworkShape(int froxels, int interleave, boolean guided) {
    private static final int MOST_FROXELS = 256;
    private static final int MOST_INTERLEAVE = 16;

    public NetworkShape {
        Checks.require(
                Integer.bitCount(froxels) == 1 && froxels > 0 && froxels <= MOST_FROXELS,
                "the froxels must be a power of two up to " + MOST_FROXELS + ", not " + froxels);
        Checks.require(
                Integer.bitCount(interleave) == 1 && interleave > 0 && interleave <= MOST_INTERLEAVE,
                "the interleaving must be 1, 2, 4, 8 or 16, not " + interleave);
        Checks.require(
                froxels >= interleave << Layers.STAGES,
                "an interleaving of " + interleave + " needs at least " + (interleave << Layers.STAGES) + " froxels");
    }

    int blockSize() {
        return interleave * interleave * interleave;
    }
}
