package org.niftrace.visibility.internal.evaluation;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** The 8-connected regions of wrong pixels. The eye notices one large region sooner than many specks. */
public record ErrorRegions(int count, int largest) {
    public static ErrorRegions of(BitSet wrong, int width) {
        BitSet left = (BitSet) wrong.clone();
        int count = 0;
        int largest = 0;
        for (int pixel = left.nextSetBit(0); pixel >= 0; pixel = left.nextSetBit(pixel)) {
            count++;
            largest = Math.max(largest, remove(left, pixel, width));
        }
        return new ErrorRegions(count, largest);
    }

    /** Clears a pixel's region by flood fill, and returns its size. */
    private static int remove(BitSet left, int first, int width) {
        IntArrayList patch = IntArrayList.of(first);
        left.clear(first);
        for (int next = 0; next < patch.size(); next++) {
            int x = patch.getInt(next) % width;
            int y = patch.getInt(next) / width;
            for (int row = Math.max(0, y - 1); row <= y + 1; row++) {
                for (int column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
                    if (left.get(row * width + column)) {
                        left.clear(row * width + column);
                        patch.add(row * width + column);
                    }
                }
            }
        }
        return patch.size();
    }
}
