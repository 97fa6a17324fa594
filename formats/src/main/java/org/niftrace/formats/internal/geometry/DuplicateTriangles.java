package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntOpenCustomHashMap;
import it.unimi.dsi.fastutil.ints.IntHash;
import java.util.Arrays;
import java.util.BitSet;
import org.niftrace.core.scene.Mesh;

/**
 * Finds triangles with the same three points as an earlier one, whatever their vertex numbers. One that faces the other way is no duplicate if
 * either is single-sided and they differ in material, texture coordinates or colours, as the two sides of a card do.
 *
 * <p>A hash set of millions of triangles would miss the cache for each one. So a first pass through a Bloom filter
 * finds the few hashes that may repeat, and only their triangles go through the set.
 */
public final class DuplicateTriangles implements IntHash.Strategy {
    /** Keeps the filter of suspects within the cache. If there are more, the search is slower but still right. */
    private static final int TRIANGLES_PER_SUSPECT = 16;

    private final Triangles triangles;
    private final float[] positions;
    private final int[] vertexHashes;
    private final BitSet sidedSlots;
    private final VertexLooks looks;
    private int different;

    @FunctionalInterface
    private interface VertexLooks {
        boolean differ(int first, int second);
    }

    private DuplicateTriangles(Triangles triangles, float[] positions, BitSet sidedSlots, VertexLooks looks) {
        this.sidedSlots = sidedSlots;
        this.looks = looks;
        this.triangles = triangles;
        this.positions = positions;
        vertexHashes = new int[positions.length / 3];
        Arrays.setAll(vertexHashes, this::hashVertex);
    }

    /**
     * The duplicates, and how many of them differ from the triangle that stays in material, texture coordinates or colours.
     */
    record Found(BitSet duplicates, int different) {}

    /** The triangles must be neither degenerate nor infinite. */
    static Found find(Triangles triangles, RawMesh raw, BitSet sidedSlots) {
        VertexLooks looks = (first, second) -> differ(raw.textureCoordinates(), 2, first, second)
                || differ(raw.secondCoordinates(), 2, first, second)
                || differ(raw.colors(), 4, first, second);
        DuplicateTriangles search = new DuplicateTriangles(triangles, raw.positions(), sidedSlots, looks);
        BitSet duplicates = search.find();
        return new Found(duplicates, search.different);
    }

    /** The duplicates of a mesh if all its materials were double-sided. */
    public static BitSet ignoringSides(Mesh mesh) {
        int[] corners = new int[3 * mesh.triangleCount()];
        Arrays.setAll(corners, corner -> mesh.vertex(corner / 3, corner % 3));
        float[] positions = new float[3 * mesh.vertexCount()];
        for (int index = 0; index < positions.length; index++) {
            positions[index] = mesh.position(index / 3, index % 3);
        }
        return new DuplicateTriangles(
                        new Triangles(corners, new int[0], mesh.triangleCount()),
                        positions,
                        new BitSet(),
                        (first, second) -> false)
                .find();
    }

    private static boolean differ(float[] values, int width, int first, int second) {
        return values.length > 0
                && !Arrays.equals(
                        values, width * first, width * (first + 1), values, width * second, width * (second + 1));
    }

    private BitSet find() {
        BloomFilter suspects = repeatedHashes();
        Int2IntOpenCustomHashMap firstOf = new Int2IntOpenCustomHashMap(this);
        BitSet duplicates = new BitSet();
        for (int triangle = 0; triangle < triangles.count(); triangle++) {
            int first = suspects.mayContain(hashCode(triangle))
                    ? firstOf.computeIfAbsent(triangle, added -> added)
                    : triangle;
            if (first != triangle) {
                duplicates.set(triangle);
                different += lookDifferent(first, triangle) ? 1 : 0;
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
                && cornerAt(first, triangles.vertex(second, 0)) >= 0
                && cornerAt(first, triangles.vertex(second, 1)) >= 0
                && cornerAt(first, triangles.vertex(second, 2)) >= 0
                && !areTwoSides(first, second);
    }

    /** The triangles must have the same points. */
    private boolean areTwoSides(int first, int second) {
        boolean sided = sidedSlots.get(triangles.slot(first)) || sidedSlots.get(triangles.slot(second));
        if (!sided
                || cornerAt(first, triangles.vertex(second, 1))
                        == (cornerAt(first, triangles.vertex(second, 0)) + 1) % 3) {
            return false;
        }
        return lookDifferent(first, second);
    }

    /** The triangles must have the same points. */
    private boolean lookDifferent(int first, int second) {
        boolean differ = triangles.slot(first) != triangles.slot(second);
        for (int corner = 0; corner < 3; corner++) {
            int vertex = triangles.vertex(second, corner);
            differ |= looks.differ(triangles.vertex(first, cornerAt(first, vertex)), vertex);
        }
        return differ;
    }

    /** The triangle's corner that lies where the vertex does, or -1. */
    private int cornerAt(int triangle, int vertex) {
        for (int corner = 0; corner < 3; corner++) {
            int own = triangles.vertex(triangle, corner);
            if (positions[3 * own] == positions[3 * vertex]
                    && positions[3 * own + 1] == positions[3 * vertex + 1]
                    && positions[3 * own + 2] == positions[3 * vertex + 2]) {
                return corner;
            }
        }
        return -1;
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
