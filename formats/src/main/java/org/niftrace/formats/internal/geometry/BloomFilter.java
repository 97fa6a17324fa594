package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * A compact set of hashes that now and then claims one it was never given. A hash's three bits share a word, so each
 * call touches memory once (Putze, Sanders and Singler, "Cache-, Hash- and Space-Efficient Bloom Filters", 2007).
 */
final class BloomFilter {
    private static final int HASHES_PER_WORD = 6;
    private static final int BIT_INDEX_BITS = 6;

    private final long[] words;

    BloomFilter(int expectedHashes) {
        words = new long[HashCommon.nextPowerOfTwo(1 + expectedHashes / HASHES_PER_WORD)];
    }

    void add(int hash) {
        words[hash & (words.length - 1)] |= bitsOf(hash);
    }

    boolean mayContain(int hash) {
        return (bitsOf(hash) & ~words[hash & (words.length - 1)]) == 0;
    }

    /** A shift of a long uses only the low six bits of its distance. */
    private static long bitsOf(int hash) {
        int mixed = HashCommon.mix(hash) >>> (Integer.SIZE - 3 * BIT_INDEX_BITS);
        return (1L << mixed) | (1L << (mixed >>> BIT_INDEX_BITS)) | (1L << (mixed >>> (2 * BIT_INDEX_BITS)));
    }
}
