package org.niftrace.lsnif.internal.voxel;

import java.util.Arrays;
import java.util.BitSet;
import org.niftrace.core.scene.Bounds;

/**
 * Voxel occupancy, and how far a ray may leap through empty space from each empty voxel. Immutable.
 *
 * <p>The leaps are kept once for each octant of directions, in which bit k is set if they run backwards along axis k. A
 * cell holds the side of the largest empty cube that starts at its voxel and reaches into the octant, or 0 if the voxel
 * is occupied.
 */
public final class VoxelGrid implements ModelGrid {
    /** The layers of empty cells around the voxels, where rounding may put a ray. */
    static final int BORDER = 1;

    private static final int OCTANTS = 8;

    private final GridSpace space;
    private final BitSet occupied;
    final int side;
    final byte[] leaps;

    public VoxelGrid(GridSpace space, BitSet occupied) {
        this.space = space;
        this.occupied = (BitSet) occupied.clone();
        side = space.resolution() + 2 * BORDER;
        leaps = new byte[OCTANTS * side * side * side];
        Arrays.fill(leaps, Byte.MAX_VALUE);
        int resolution = space.resolution();
        for (int bit = occupied.nextSetBit(0); bit >= 0; bit = occupied.nextSetBit(bit + 1)) {
            int cell = cell(
                    bit % resolution + BORDER,
                    bit / resolution % resolution + BORDER,
                    bit / resolution / resolution + BORDER);
            for (int octant = 0; octant < OCTANTS; octant++) {
                leaps[octant * octantStep(0) + cell] = 0;
            }
        }
        for (int octant = 0; octant < OCTANTS; octant++) {
            measureLeaps(octant);
        }
    }

    /** A voxel's bit index in {@link #occupied}. */
    public static int bit(int resolution, int x, int y, int z) {
        return (z * resolution + y) * resolution + x;
    }

    public GridSpace space() {
        return space;
    }

    /** One bit a voxel, with X running fastest. */
    public BitSet occupied() {
        return (BitSet) occupied.clone();
    }

    /** A copy of the leaps: by octant, Z, Y and X, with the border. */
    public byte[] leaps() {
        return leaps.clone();
    }

    @Override
    public Bounds bounds() {
        return space.bounds();
    }

    @Override
    public long bytes() {
        return (long) leaps.length + occupied.size() / Byte.SIZE;
    }

    /** The index stride between neighbouring cells along an axis. */
    int cellStep(int axis) {
        return axis == 0 ? 1 : axis == 1 ? side : side * side;
    }

    /** The offset that a negative direction along an axis adds to a cell index. */
    int octantStep(int axis) {
        return (side * side * side) << axis;
    }

    private int cell(int x, int y, int z) {
        return (z * side + y) * side + x;
    }

    /** Computes one octant's leaps. It sweeps against the octant's directions, so the cells ahead are already done. */
    private void measureLeaps(int octant) {
        int[] ahead = new int[3];
        int farthest = octant * octantStep(0);
        for (int axis = 0; axis < 3; axis++) {
            boolean backwards = ((octant >> axis) & 1) == 1;
            ahead[axis] = backwards ? -cellStep(axis) : cellStep(axis);
            farthest += backwards ? 0 : (side - 1) * cellStep(axis);
        }
        for (int z = 1; z < side; z++) {
            for (int y = 1; y < side; y++) {
                measureRow(farthest - z * ahead[2] - y * ahead[1], ahead[0], ahead[1], ahead[2]);
            }
        }
    }

    private void measureRow(int farthest, int aheadX, int aheadY, int aheadZ) {
        int previousColumn = Byte.MAX_VALUE;
        for (int x = 1, cell = farthest - aheadX; x < side; x++, cell -= aheadX) {
            int column = Math.min(leaps[cell + aheadY], Math.min(leaps[cell + aheadZ], leaps[cell + aheadY + aheadZ]));
            leaps[cell] = (byte) Math.min(leaps[cell], 1 + Math.min(column, previousColumn));
            previousColumn = Math.min(column, leaps[cell]);
        }
    }
}
