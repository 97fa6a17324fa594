package org.niftrace.visibility.internal.network;

import org.niftrace.core.internal.Scalars;
import org.niftrace.visibility.internal.froxel.FroxelGrid;

/** A summed-volume table, which counts a grid's froxels in any box in constant time. Immutable. */
final class FroxelCounts {
    private final int side;

    /** By (z, y, x), each from 0 to the side: the count of set froxels with all three coordinates lower. */
    private final int[] sums;

    FroxelCounts(FroxelGrid grid) {
        side = grid.side;
        int row = side + 1;
        int slice = row * row;
        sums = new int[slice * row];
        for (int z = 0; z < side; z++) {
            for (int y = 0; y < side; y++) {
                int inRow = 0;
                for (int x = 0, at = indexOf(1, y + 1, z + 1); x < side; x++, at++) {
                    inRow += grid.has(grid.placeOf(x, y, z)) ? 1 : 0;
                    sums[at] = inRow + sums[at - row] + sums[at - slice] - sums[at - row - slice];
                }
            }
        }
    }

    /** The count within a square radius of column (x, y), in the slices from front to back inclusive. */
    int around(int x, int y, int radius, int front, int back) {
        return before(x, y, radius, back + 1) - before(x, y, radius, front);
    }

    private int before(int x, int y, int radius, int slice) {
        int left = Math.max(0, x - radius);
        int right = Math.min(side, x + radius + 1);
        int top = indexOf(0, Math.max(0, y - radius), Scalars.clamp(slice, 0, side));
        int bottom = indexOf(0, Math.min(side, y + radius + 1), Scalars.clamp(slice, 0, side));
        return sums[bottom + right] - sums[bottom + left] - sums[top + right] + sums[top + left];
    }

    private int indexOf(int x, int y, int z) {
        return (z * (side + 1) + y) * (side + 1) + x;
    }
}
