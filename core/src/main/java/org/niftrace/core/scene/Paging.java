package org.niftrace.core.scene;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * Which meshes {@linkplain Mesh#isPaged() stay on disk}, and where.
 *
 * @param above a mesh with more triangles than this is paged, as is any over {@link Mesh#MAX_TRIANGLES}
 * @param cache the folder that keeps paged meshes for later runs; null for the default cache
 */
public record Paging(long above, @Nullable Path cache) {
    /** Up to this many triangles, a mesh is never paged unless that is asked for. */
    public static final int MIN_TRIANGLES = 2_500_000;

    /** The heap that reading and planning a mesh in memory take for each triangle. */
    private static final int HEAP_BYTES_PER_TRIANGLE = 200;

    /** Pages the meshes that the heap could not hold. */
    public static final Paging DEFAULT =
            new Paging(Math.max(MIN_TRIANGLES, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_TRIANGLE), null);

    /** Pages every large mesh, whatever the heap, so that a converted folder is small and renders in little memory. */
    public static final Paging FOR_CONVERSION = new Paging(MIN_TRIANGLES, null);

    public Paging {
        Checks.require(above >= 0, "the triangles above which a mesh is paged must be 0 or more, not " + above);
        above = Math.min(above, Mesh.MAX_TRIANGLES);
    }
}
