package org.niftrace.visibility.internal.baked;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Mesh;
import org.niftrace.raster.internal.RasterScene;

/** Maps G-buffer samples to the keys of a {@link TriangleSet}. Threads may share it. */
public final class TriangleKeys {
    public static final long SKY = -1;

    /** By instance number, then by triangle: the triangle's index in cluster order. */
    private final List<int[]> places;

    public TriangleKeys(RasterScene scene) {
        Map<Mesh, int[]> shared = new HashMap<>();
        places = scene.shadedMeshes().stream()
                .map(shaded -> shared.computeIfAbsent(
                        shaded.mesh, mesh -> scene.clustersOf(mesh).places()))
                .toList();
    }

    public long keyAt(World world, GBuffer buffer, int sample) {
        int id = buffer.instance[sample];
        return id == GBuffer.NOTHING
                ? SKY
                : TriangleSet.keyOf(id, places.get(world.numberOf(id))[buffer.triangle[sample]]);
    }
}
