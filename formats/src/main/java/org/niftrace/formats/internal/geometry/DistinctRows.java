package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntOpenCustomHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHash;
import java.util.Arrays;

/** Numbers rows of ints, and gives equal rows one number. */
public final class DistinctRows implements IntHash.Strategy {
    private final int width;
    private final IntArrayList values;
    private final Int2IntOpenCustomHashMap numbers;

    public DistinctRows(int width, int expected) {
        this.width = width;
        values = new IntArrayList(width * expected);
        numbers = new Int2IntOpenCustomHashMap(expected, this);
        numbers.defaultReturnValue(-1);
    }

    /** The number of the row that starts at {@code rows[start]}. A new row gets the next number, from 0. */
    public int number(int[] rows, int start) {
        int candidate = count();
        values.addElements(values.size(), rows, start, width);
        int earlier = numbers.putIfAbsent(candidate, candidate);
        if (earlier < 0) {
            return candidate;
        }
        values.size(width * candidate);
        return earlier;
    }

    public int count() {
        return values.size() / width;
    }

    int get(int row, int column) {
        return values.getInt(width * row + column);
    }

    public int[] toArray() {
        return values.toIntArray();
    }

    @Override
    public int hashCode(int row) {
        int[] all = values.elements();
        int hash = 1;
        for (int index = width * row; index < width * (row + 1); index++) {
            hash = HashCommon.mix(hash + all[index]);
        }
        return hash;
    }

    @Override
    public boolean equals(int first, int second) {
        int[] all = values.elements();
        return Arrays.equals(all, width * first, width * (first + 1), all, width * second, width * (second + 1));
    }
}
