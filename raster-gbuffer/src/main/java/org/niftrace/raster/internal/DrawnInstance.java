package org.niftrace.raster.internal;

import org.joml.Matrix4d;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.Skin;

/**
 * An instance as one pass draws it.
 *
 * @param number its place in the scene's list
 * @param projection from its object space to the pass's samples
 * @param drawnClusters set by any tile that draws the cluster; threads only ever write true
 */
public record DrawnInstance(
        int number,
        ClusteredMesh mesh,
        Skin skin,
        int key,
        SamplePass pass,
        Matrix4d projection,
        boolean[] drawnClusters) {
    /**
     * The number that a blended triangle's alpha has to exceed to cover a sample. A pixel's samples step evenly from a
     * random start, so they see nearly the right share.
     */
    float coverageNumber(int triangle, int column, int row) {
        int start = Hashes.combine(
                Hashes.combine(Hashes.combine(key, triangle), column / pass.columns()), row / pass.rows());
        int sample = pass.firstSample() + row % pass.rows() * pass.columns() + column % pass.columns();
        return Hashes.toUnit(start + sample * Hashes.GOLDEN_RATIO);
    }

    public long trianglesDrawn() {
        long count = 0;
        for (int cluster = 0; cluster < drawnClusters.length; cluster++) {
            count += drawnClusters[cluster] ? mesh.clusters.endOf(cluster) - cluster * Clusters.TRIANGLES : 0;
        }
        return count;
    }
}
