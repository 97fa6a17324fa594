package org.niftrace.visibility.internal.network;

import org.niftrace.core.internal.Checks;

/**
 * The layout of a network's input.
 *
 * @param froxels along each side of the grid
 * @param interleave the froxels along a block's side, which become the features of one site
 * @param guided whether it also reads the observation's depth buffers, which the paper's does not
 */
public record NetworkShape(int froxels, int interleave, boolean guided) {
    private static final int MAX_FROXELS = 256;
    private static final int MAX_INTERLEAVE = 16;

    public NetworkShape {
        Checks.require(
                Integer.bitCount(froxels) == 1 && froxels > 0 && froxels <= MAX_FROXELS,
                "the froxels must be a power of two up to " + MAX_FROXELS + ", not " + froxels);
        Checks.require(
                Integer.bitCount(interleave) == 1 && interleave > 0 && interleave <= MAX_INTERLEAVE,
                "the interleaving must be 1, 2, 4, 8 or 16, not " + interleave);
        Checks.require(
                froxels >= interleave << Layers.STAGES,
                "an interleaving of " + interleave + " needs at least " + (interleave << Layers.STAGES) + " froxels");
    }

    int blockSize() {
        return interleave * interleave * interleave;
    }
}
