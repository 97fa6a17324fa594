package org.niftrace.visibility.internal.baked;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Mesh;
import org.niftrace.raster.internal.RasterScene;

/** Goes from what a G-buffer holds to the keys of a {@link TriangleSet}. Threads may share it. */
public final class TrianglePlaces {
    /** The key of the sky. */
    public static final long SKY = -1;

    /** By an instance's number, then by triangle. */
    private final List<int[]> places;

    public TrianglePlaces(RasterScene scene) {
        Map<Mesh, int[]> shared = new HashMap<>();
        places = scene.shadedMeshs().stream()
                .map(shadedMesh -> shared.computeIfAbsent(
                        shadedMesh.mesh, mesh -> scene.clustersOf(mesh).places()))
                .toList();
    }

    public long keyAt(World world, GBuffer buffer, int sample) {
        int id = buffer.instance[sample];
        return id == GBuffer.NOTHING
                ? SKY
                : TriangleSet.keyOf(id, places.get(world.numberOf(id))[buffer.triangle[sample]]);
    }
}
