package org.niftrace.scenes.internal.geometry;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntHash;
import it.unimi.dsi.fastutil.ints.IntOpenCustomHashSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds triangles with the same three points as an earlier one, whatever their vertex numbers and winding.
 *
 * <p>A hash set of millions of triangles would wait for memory at each. So a first pass marks the hashes in a table
 * of bits, and only the few triangles that share a bit with another go through the set.
 */
final class DuplicateTriangles implements IntHash.Strategy {
    private static final int BITS_PER_TRIANGLE = 16;
    private static final int MOST_WORDS = 1 << 25;

    private final Triangles triangles;
    private final float[] positions;
    private final int[] vertexHashes;
    private final int[] hashes;

    private DuplicateTriangles(Triangles triangles, float[] positions) {
        this.triangles = triangles;
        this.positions = positions;
        vertexHashes = new int[positions.length / 3];
        Arrays.setAll(vertexHashes, this::hashVertex);
        hashes = new int[triangles.count()];
        Arrays.setAll(hashes, this::hashTriangle);
    }

    /** The triangles must be neither degenerate nor infinite. */
    static BitSet find(Triangles triangles, float[] positions) {
        return new DuplicateTriangles(triangles, positions).find();
    }

    private BitSet find() {
        long[] shared = sharedBits(hashes);
        IntOpenCustomHashSet distinct = new IntOpenCustomHashSet(hashes.length / BITS_PER_TRIANGLE, this);
        BitSet duplicates = new BitSet();
        for (int triangle = 0; triangle < hashes.length; triangle++) {
            int hash = hashes[triangle];
            if ((shared[wordOf(hash, shared)] & (1L << hash)) != 0 && !distinct.add(triangle)) {
                duplicates.set(triangle);
            }
        }
        return duplicates;
    }

    private static long[] sharedBits(int[] hashes) {
        int words =
                Math.min(HashCommon.nextPowerOfTwo(1 + hashes.length / (Long.SIZE / BITS_PER_TRIANGLE)), MOST_WORDS);
        long[] seen = new long[words];
        long[] shared = new long[words];
        for (int hash : hashes) {
            int word = wordOf(hash, seen);
            shared[word] |= seen[word] & (1L << hash);
            seen[word] |= 1L << hash;
        }
        return shared;
    }

    /** A shift of a long uses the hash's low six bits, so the bits above them choose the word. */
    private static int wordOf(int hash, long[] table) {
        return (hash >>> 6) & (table.length - 1);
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
    private int hashTriangle(int triangle) {
        return vertexHashes[triangles.vertex(triangle, 0)]
                + vertexHashes[triangles.vertex(triangle, 1)]
                + vertexHashes[triangles.vertex(triangle, 2)];
    }

    @Override
    public int hashCode(int triangle) {
        return hashes[triangle];
    }

    @Override
    public boolean equals(int first, int second) {
        return hashes[first] == hashes[second]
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
}
