package org.niftrace.visibility.internal.froxel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** A bit for each froxel (frustum voxel). A froxel's <i>place</i> is its index, (z side + y) side + x. */
public final class FroxelGrid {
    private static final int WORD_SHIFT = 6;

    public final int side;
    public final long[] words;

    public FroxelGrid(int side) {
        this.side = side;
        words = new long[side * side * side / Long.SIZE];
    }

    public int placeOf(int x, int y, int z) {
        return (z * side + y) * side + x;
    }

    public int x(int place) {
        return place & (side - 1);
    }

    public int y(int place) {
        return x(place >> Integer.numberOfTrailingZeros(side));
    }

    public int z(int place) {
        return place >> (2 * Integer.numberOfTrailingZeros(side));
    }

    public boolean has(int place) {
        return (words[place >> WORD_SHIFT] >>> place & 1) != 0;
    }

    public void add(int place) {
        words[place >> WORD_SHIFT] |= 1L << place;
    }

    /** Adds a row's froxels from left to right inclusive; none if left is greater. */
    void addRun(int left, int right, int y, int z) {
        int first = placeOf(left, y, z);
        int last = placeOf(right, y, z);
        for (int word = first >> WORD_SHIFT; left <= right && word <= last >> WORD_SHIFT; word++) {
            words[word] |= maskOf(word, first, last);
        }
    }

    public void addAll(FroxelGrid other) {
        Arrays.setAll(words, word -> words[word] | other.words[word]);
    }

    void addShared(FroxelGrid one, FroxelGrid other) {
        Arrays.setAll(words, word -> words[word] | (one.words[word] & other.words[word]));
    }

    public boolean hasAnyOf(FroxelRange range) {
        return anyDiffers(range, 0);
    }

    boolean hasAllOf(FroxelRange range) {
        return !anyDiffers(range, -1);
    }

    public int count() {
        return countShared(this);
    }

    public int countShared(FroxelGrid other) {
        return IntStream.range(0, words.length)
                .map(word -> Long.bitCount(words[word] & other.words[word]))
                .sum();
    }

    /** The places of the set bits, ascending. */
    public int[] places() {
        return BitSet.valueOf(words).stream().toArray();
    }

    private boolean anyDiffers(FroxelRange range, long pattern) {
        for (int z = range.front; z <= range.back; z++) {
            for (int y = range.top; y <= range.bottom; y++) {
                int first = placeOf(range.left, y, z);
                int last = placeOf(range.right, y, z);
                for (int word = first >> WORD_SHIFT; word <= last >> WORD_SHIFT; word++) {
                    if (((words[word] ^ pattern) & maskOf(word, first, last)) != 0) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** The mask of a word's bits whose places are from first to last inclusive. */
    private static long maskOf(int word, int first, int last) {
        return (word == first >> WORD_SHIFT ? -1L << first : -1) & (word == last >> WORD_SHIFT ? -1L >>> ~last : -1);
    }
}
