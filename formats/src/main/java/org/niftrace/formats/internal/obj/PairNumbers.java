package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/** Numbers distinct pairs from 0, in the order in which they first appear. */
final class PairNumbers {
    private static final int UNSEEN = -1;

    /** Most first members have a single partner, so that pair is found in an array and only others by hashing. */
    private final int[] earliestPairs;

    private final Long2IntOpenHashMap laterPairs = new Long2IntOpenHashMap();
    private final IntArrayList firsts = new IntArrayList();
    private final IntArrayList seconds = new IntArrayList();

    /** First members run from 0 to below {@code firstLimit}. */
    PairNumbers(int firstLimit) {
        earliestPairs = new int[firstLimit];
        Arrays.fill(earliestPairs, UNSEEN);
        laterPairs.defaultReturnValue(UNSEEN);
    }

    int number(int first, int second) {
        int known = earliestPairs[first];
        if (known == UNSEEN) {
            earliestPairs[first] = count();
        } else if (seconds.getInt(known) != second) {
            known = laterPairs.putIfAbsent(((long) first << Integer.SIZE) | Integer.toUnsignedLong(second), count());
        }
        if (known != UNSEEN) {
            return known;
        }
        firsts.add(first);
        seconds.add(second);
        return count() - 1;
    }

    int count() {
        return firsts.size();
    }

    int first(int pair) {
        return firsts.getInt(pair);
    }

    int second(int pair) {
        return seconds.getInt(pair);
    }
}
