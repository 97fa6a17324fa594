package org.niftrace.visibility.internal.froxel;

import java.util.List;
import java.util.function.IntFunction;
import org.joml.Vector3d;

/** The viewpoints on a cell's surface from which a {@link CellObservation} samples visibility, in rounds. */
final class CellViewpoints {
    static final int ROUND = 8;
    static final int MAX_ROUNDS = 8;

    /**
     * Another round follows while more than this fraction of the seen froxels was seen by only one viewpoint. As in the
     * Good-Turing estimate, that fraction tells how much is still unseen.
     */
    private static final double MAX_SINGLETON_FRACTION = 0.3;

    private CellViewpoints() {}

    /** A viewpoint's offset from the cell's centre, in cell radii. */
    static Vector3d offsetOf(int viewpoint) {
        if (viewpoint >= ROUND) {
            // Negative indices keep these apart from the viewpoints of the ground truth.
            return ViewCell.evenDirection(-viewpoint);
        }
        // A ring around the view axis, alternately ahead and behind, since a step sideways uncovers the most.
        return new Vector3d(1, 0, viewpoint % 2 == 0 ? 0.3 : -0.3).normalize().rotateZ(viewpoint * 2 * Math.PI / ROUND);
    }

    /**
     * The union of what the viewpoints see.
     *
     * @param roundFrom given the number of a round's first viewpoint, returns what each one in the round sees
     */
    static FroxelGrid seen(int side, int maxRounds, IntFunction<List<FroxelGrid>> roundFrom) {
        FroxelGrid seen = new FroxelGrid(side);
        FroxelGrid seenAgain = new FroxelGrid(side);
        for (int round = 0; round < maxRounds; round++) {
            for (FroxelGrid own : roundFrom.apply(round * ROUND)) {
                seenAgain.addShared(seen, own);
                seen.addAll(own);
            }
            if (seen.count() - seenAgain.count() <= MAX_SINGLETON_FRACTION * seen.count()) {
                break;
            }
        }
        return seen;
    }
}
