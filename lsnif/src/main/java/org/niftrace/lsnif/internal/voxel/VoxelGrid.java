package org.niftrace.lsnif.internal.voxel;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Which voxels hold surface, and how far a ray may leap from the others. Immutable.
 *
 * <p>The leaps are kept once for each octant of directions, mirrored so that the octant's rays run towards +X, +Y and
 * +Z. An entry is the side of the largest empty cube that starts at its voxel, or 0 in an occupied one. Each mirrored
 * grid has one more, empty, layer on its far sides.
 */
public final class VoxelGrid {
    private static final int OCTANTS = 8;

    private final GridSpace space;
    private final BitSet occupied;
    final int side;
    final byte[] leaps;

    public VoxelGrid(GridSpace space, BitSet occupied) {
        this.space = space;
        this.occupied = (BitSet) occupied.clone();
        side = space.resolution() + 1;
        leaps = new byte[OCTANTS * side * side * side];
        Arrays.fill(leaps, Byte.MAX_VALUE);
        for (int octant = 0; octant < OCTANTS; octant++) {
            measureLeaps(octant);
        }
    }

    static int bit(int resolution, int x, int y, int z) {
        return (z * resolution + y) * resolution + x;
    }

    public GridSpace space() {
        return space;
    }

    private boolean isOccupied(int x, int y, int z) {
        return occupied.get(bit(space.resolution(), x, y, z));
    }

    /** One bit a voxel, with X running fastest. */
    public BitSet occupied() {
        return (BitSet) occupied.clone();
    }

    public long bytes() {
        return (long) leaps.length + occupied.size() / Byte.SIZE;
    }

    /** How far apart two neighbours along an axis lie among the {@link #cell}s. */
    public int cellStep(int axis) {
        return axis == 0 ? 1 : axis == 1 ? side : side * side;
    }

    /** 1 for an occupied {@link #cell} and 0 for an empty one: a number, for callers that must not branch. */
    public int occupancy(int cell) {
        return (leaps[cell] - 1) >>> 31;
    }

    /** The place of a voxel, given in an octant's mirrored coordinates. Bit k of the octant mirrors axis k. */
    int cell(int octant, int x, int y, int z) {
        return ((octant * side + z) * side + y) * side + x;
    }

    private void measureLeaps(int octant) {
        int last = space.resolution() - 1;
        for (int z = last; z >= 0; z--) {
            for (int y = last; y >= 0; y--) {
                for (int x = last; x >= 0; x--) {
                    boolean solid = isOccupied(
                            (octant & 1) == 0 ? x : last - x,
                            (octant & 2) == 0 ? y : last - y,
                            (octant & 4) == 0 ? z : last - z);
                    int cell = cell(octant, x, y, z);
                    leaps[cell] = (byte) (solid ? 0 : 1 + smallestLeapAhead(cell));
                }
            }
        }
    }

    private int smallestLeapAhead(int cell) {
        int smallest = Byte.MAX_VALUE - 1;
        for (int corner = 1; corner < OCTANTS; corner++) {
            smallest = Math.min(smallest, leaps[cell + cell(0, corner & 1, (corner >> 1) & 1, corner >> 2)]);
        }
        return smallest;
    }
}
