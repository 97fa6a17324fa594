package org.niftrace.lsnif.internal.network;

import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.simd.Simd;

/**
 * The addressing of one level of the sparse hash grid (LSNIF, section 3.2), whose vertices lie on voxel faces only.
 *
 * <p>Each plane of faces is a two-dimensional grid that starts at a hashed place in the table and wraps round it. A
 * point's four taps are then two pairs of neighbours: one hash and two cache lines, where hashing each vertex takes
 * four of both.
 *
 * @param cellsPerVoxel grid cells along a voxel's side
 * @param rowStep the distance in the table between two rows of a plane
 */
public record HashLevel(int hashBits, int cellsPerVoxel, int rowStep) {
    /** Multiples of the golden ratio spread the planes evenly over the table. */
    public static final int PLANE_HASH = Hashes.GOLDEN_RATIO;

    public static List<HashLevel> of(Architecture architecture) {
        return IntStream.range(0, architecture.levels())
                .mapToObj(level -> new HashLevel(
                        architecture.hashBitsOf(level), 2 << level, (architecture.voxels() << (level + 1)) + 3))
                .toList();
    }

    /** The table index of a cell's first tap. The other three are at offsets 1, {@link #rowStep} and their sum. */
    public int entry(int plane, int column, int row) {
        return (((plane * PLANE_HASH) >>> (Integer.SIZE - hashBits)) + row * rowStep + column) & mask();
    }

    public int mask() {
        return (1 << hashBits) - 1;
    }

    /** The table's length. It runs on past the mask, so that only the first tap has to wrap. */
    public int entries() {
        return Scalars.roundUp(mask() + rowStep + 2, Simd.MAX_LANES);
    }
}
