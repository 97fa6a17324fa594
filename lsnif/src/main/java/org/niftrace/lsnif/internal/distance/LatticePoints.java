package org.niftrace.lsnif.internal.distance;

/** Packs a lattice point's coordinates into one key, whichever bricks share it. Adding keys adds the points. */
final class LatticePoints {
    private static final int BITS = 16;
    private static final int SIDE = DistanceGrid.SIDE;

    private LatticePoints() {}

    static long at(long x, long y, long z) {
        return (((z << BITS) | y) << BITS) | x;
    }

    /** The key of one of a brick's samples. */
    static long of(BrickLattice lattice, int brick, int sample) {
        return at(
                lattice.firstCell(brick, 0) + sample % SIDE,
                lattice.firstCell(brick, 1) + sample / SIDE % SIDE,
                lattice.firstCell(brick, 2) + sample / (SIDE * SIDE));
    }

    static int coordinate(long point, int axis) {
        return (int) (point >> (axis * BITS)) & ((1 << BITS) - 1);
    }
}
