package org.niftrace.raster.internal;

import java.util.concurrent.atomic.AtomicLongArray;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.World;

/**
 * An instance as one pass draws it.
 *
 * @param id see {@link World}
 * @param projection from its object space to the pass's samples
 * @param key the seed of its stochastic transparency
 * @param masks by cluster, a bit for each triangle that may be drawn; null if all may
 * @param counted a bit for each cluster that some tile has drawn; null if only one tile can draw the instance
 */
public record DrawnInstance(
        int id,
        ClusteredMesh mesh,
        ShadedMesh shadedMesh,
        int key,
        SamplePass pass,
        Matrix4d projection,
        long @Nullable [] masks,
        DrawnScene scene,
        @Nullable AtomicLongArray counted) {
    /**
     * Stochastic transparency: a blended triangle covers a sample if its alpha exceeds this number in [0, 1). A pixel's
     * samples follow a golden-ratio sequence from a random start, so the covered fraction is close to the alpha.
     */
    float alphaThreshold(int triangle, int column, int row) {
        int start = Hashes.combine(
                Hashes.combine(Hashes.combine(key, triangle), column / pass.columns()), row / pass.rows());
        int sample = pass.firstSample() + row % pass.rows() * pass.columns() + column % pass.columns();
        return Hashes.toUnit(start + sample * Hashes.GOLDEN_RATIO);
    }

    public long maskOf(int cluster) {
        return masks == null ? mesh.clusters.fullMask(cluster) : masks[cluster];
    }

    /** Whether the masks select any triangle of the clusters in {@code [from, to)}. */
    public boolean selectsAny(int from, int to) {
        int cluster = from;
        while (masks != null && cluster < to && masks[cluster] == 0) {
            cluster++;
        }
        return cluster < to;
    }

    /** Counts a cluster as drawn, unless another tile has. */
    public void noteDrawn(int cluster) {
        long bit = 1L << cluster;
        if (counted == null
                || (counted.getAndAccumulate(cluster / Long.SIZE, bit, (old, added) -> old | added) & bit) == 0) {
            scene.count(this, cluster);
        }
    }
}
