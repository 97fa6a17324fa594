package org.niftrace.visibility.internal.froxel;

import java.util.List;
import java.util.function.IntFunction;
import org.joml.Vector3d;

/** The viewpoints on a cell's surface that a observation draws, a round at a time. */
final class CellViewpoints {
    static final int ROUND = 8;
    static final int MOST_ROUNDS = 8;

    /**
     * Another round follows while more than this share of the seen froxels was seen by one viewpoint alone. As in Good and
     * Turing's estimate, that share tells how much no viewpoint has seen yet.
     */
    private static final double MOST_LONE_SHARE = 0.3;

    private CellViewpoints() {}

    /** From the cell's centre, in radii. */
    static Vector3d offsetOf(int viewpoint) {
        if (viewpoint >= ROUND) {
            // Counting down keeps them apart from the viewpoints by which a prediction is judged.
            return ViewCell.evenDirection(-viewpoint);
        }
        // A ring around the axis, in turn a little ahead and behind, since a step to the side uncovers the most.
        return new Vector3d(1, 0, viewpoint % 2 == 0 ? 0.3 : -0.3).normalize().rotateZ(viewpoint * 2 * Math.PI / ROUND);
    }

    /**
     * What they see together.
     *
     * @param roundFrom gives what each viewpoint of a round sees, from the number of its first
     */
    static FroxelGrid seen(int side, int mostRounds, IntFunction<List<FroxelGrid>> roundFrom) {
        FroxelGrid seen = new FroxelGrid(side);
        FroxelGrid seenAgain = new FroxelGrid(side);
        for (int round = 0; round < mostRounds; round++) {
            for (FroxelGrid own : roundFrom.apply(round * ROUND)) {
                seenAgain.addShared(seen, own);
                seen.addAll(own);
            }
            if (seen.count() - seenAgain.count() <= MOST_LONE_SHARE * seen.count()) {
                break;
            }
        }
        return seen;
    }
}
