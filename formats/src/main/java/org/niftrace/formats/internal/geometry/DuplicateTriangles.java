package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntHash;
import it.unimi.dsi.fastutil.ints.IntOpenCustomHashSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds triangles with the same three points as an earlier one, whatever their vertex numbers and winding.
 *
 * <p>A hash set of millions of triangles would miss the cache for each one. So a first pass through a Bloom filter
 * finds the few hashes that may repeat, and only their triangles go through the set.
 */
final class DuplicateTriangles implements IntHash.Strategy {
    /** Keeps the filter of suspects within the cache. If there are more, the search is slower but still right. */
    private static final int TRIANGLES_PER_SUSPECT = 16;

    private final Triangles triangles;
    private final float[] positions;
    private final int[] vertexHashes;

    private DuplicateTriangles(Triangles triangles, float[] positions) {
        this.triangles = triangles;
        this.positions = positions;
        vertexHashes = new int[positions.length / 3];
        Arrays.setAll(vertexHashes, this::hashVertex);
    }

    /** The triangles must be neither degenerate nor infinite. */
    static BitSet find(Triangles triangles, float[] positions) {
        return new DuplicateTriangles(triangles, positions).find();
    }

    private BitSet find() {
        BloomFilter suspects = repeatedHashes();
        IntOpenCustomHashSet distinct = new IntOpenCustomHashSet(this);
        BitSet duplicates = new BitSet();
        for (int triangle = 0; triangle < triangles.count(); triangle++) {
            if (suspects.mayContain(hashCode(triangle)) && !distinct.add(triangle)) {
                duplicates.set(triangle);
            }
        }
        return duplicates;
    }

    private BloomFilter repeatedHashes() {
        BloomFilter seen = new BloomFilter(triangles.count());
        BloomFilter repeated = new BloomFilter(triangles.count() / TRIANGLES_PER_SUSPECT);
        for (int triangle = 0; triangle < triangles.count(); triangle++) {
            int hash = hashCode(triangle);
            if (seen.mayContain(hash)) {
                repeated.add(hash);
            }
            seen.add(hash);
        }
        return repeated;
    }

    private int hashVertex(int vertex) {
        int hash = 1;
        for (int axis = 0; axis < 3; axis++) {
            // Adding zero turns -0 into 0.
            hash = HashCommon.murmurHash3(hash + Float.floatToRawIntBits(positions[3 * vertex + axis] + 0f));
        }
        return hash;
    }

    /** A sum, because it is the same in any order. */
    @Override
    public int hashCode(int triangle) {
        return vertexHashes[triangles.vertex(triangle, 0)]
                + vertexHashes[triangles.vertex(triangle, 1)]
                + vertexHashes[triangles.vertex(triangle, 2)];
    }

    @Override
    public boolean equals(int first, int second) {
        return hashCode(first) == hashCode(second)
                && hasPoint(first, triangles.vertex(second, 0))
                && hasPoint(first, triangles.vertex(second, 1))
                && hasPoint(first, triangles.vertex(second, 2));
    }

    private boolean hasPoint(int triangle, int vertex) {
        for (int corner = 0; corner < 3; corner++) {
            int own = triangles.vertex(triangle, corner);
            if (positions[3 * own] == positions[3 * vertex]
                    && positions[3 * own + 1] == positions[3 * vertex + 1]
                    && positions[3 * own + 2] == positions[3 * vertex + 2]) {
                return true;
            }
        }
        return false;
    }

    /**
     * A compact set of hashes that now and then claims one it was never given. A hash's three bits share a word, so each
     * call touches memory once (Putze, Sanders and Singler, "Cache-, Hash- and Space-Efficient Bloom Filters", 2007).
     */
    private static final class BloomFilter {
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
}
