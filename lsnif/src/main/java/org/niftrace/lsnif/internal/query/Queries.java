package org.niftrace.lsnif.internal.query;

import java.util.Arrays;
import java.util.List;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.GridRays;
import org.niftrace.lsnif.internal.voxel.VoxelMarcher;

/**
 * A block of network queries, one per ray. Every array is rows of {@link #LANES} values, few enough for a whole block
 * to stay in the first-level cache.
 */
public final class Queries {
    public static final int LANES = VoxelMarcher.BLOCK;

    /** A plane of voxel faces is encoded as its coordinate shifted left by this, plus its normal's axis. */
    static final int AXIS_BITS = 2;

    public final Architecture architecture;

    /** A lane for each query. */
    public final GridRays rays;

    /** The network's inputs, then a row of ones. The features are left for the caller to fill in. */
    public final Matrix inputs;

    /** How many of its segments each query uses. */
    public final int[] segmentCounts = new int[LANES];

    /** By look-up: the table index of its first tap. */
    public final int[] entries;

    /** By look-up: the bilinear weights of its second column and of its second row of taps. */
    public final float[] columnWeights;

    public final float[] rowWeights;

    /** By point: 1 if the query has it, and 0 if not. */
    public final float[] used;

    /** Segment k lies between the ray positions in rows k and k + 1. */
    final float[] boundaries;

    /** By point: its plane, and its two other coordinates in the order X, Y, Z. */
    final int[] planes;

    final float[] across;
    final float[] up;

    /** From each ray's position to the face that was found last. */
    final float[] lengths = new float[LANES];

    /** Scratch: from each ray's position to the nearest plane of each axis. */
    final float[] lengthsByAxis = new float[3 * LANES];

    int count;

    Queries(Architecture architecture, GridRays rays) {
        this.rays = rays;
        this.architecture = architecture;
        inputs = Matrix.allocate(architecture.inputs() + 1, LANES);
        Arrays.fill(inputs.values(), architecture.inputs() * LANES, inputs.values().length, 1);
        entries = new int[architecture.lookups() * LANES];
        columnWeights = new float[entries.length];
        rowWeights = new float[entries.length];
        used = new float[architecture.points() * LANES];
        planes = new int[used.length];
        across = new float[used.length];
        up = new float[used.length];
        boundaries = new float[(architecture.segments() + 1) * LANES];
    }

    public int count() {
        return count;
    }

    /** The count rounded up to whole vectors. The extra lanes hold stale but harmless values. */
    public int paddedCount() {
        return (count + Simd.MAX_LANES - 1) & -Simd.MAX_LANES;
    }

    /** The ray position at which a segment starts, which is where the one before it ends. */
    public float boundary(int segment, int lane) {
        return boundaries[segment * LANES + lane];
    }

    /** Finds each look-up's taps, once the points are set. */
    void locate(List<HashLevel> levels) {
        for (int lookup = 0; lookup < architecture.lookups(); lookup++) {
            QueryKernels.BEST.locate(this, lookup / levels.size(), levels.get(lookup % levels.size()), lookup);
        }
    }

    /** Writes, as one of the points, where each ray entered its voxel or would have. */
    void findFaceBehind(int point) {
        QueryKernels.BEST.findFace(this, -1, point);
    }

    /** Writes, as one of the points, where each ray leaves its voxel. */
    void findFaceAhead(int point) {
        QueryKernels.BEST.findFace(this, 1, point);
    }
}
