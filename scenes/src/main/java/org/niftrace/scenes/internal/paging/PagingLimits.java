package org.niftrace.scenes.internal.paging;

/**
 * The sizes by which a mesh is paged, in triangles.
 *
 * @param bucket about the most that one thread holds in memory
 * @param page the most of a leaf, a multiple of a cluster's
 * @param coarsest the most of the coarsest level that is kept, unless the mesh cannot be simplified that far
 */
public record PagingLimits(int bucket, int page, int coarsest) {
    /** Models are fitted to the coarsest level, so its size bounds their memory and their training. */
    public static final PagingLimits DEFAULT = new PagingLimits(1 << 20, 1 << 12, 12_000_000);
}
