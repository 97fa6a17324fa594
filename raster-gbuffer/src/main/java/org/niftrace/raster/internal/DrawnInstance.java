package org.niftrace.raster.internal;

import org.joml.Matrix4d;

/**
 * An instance as one pass draws it.
 *
 * @param number its place in the scene's list
 * @param projection from its object space to the pass's samples
 * @param drawnClusters set by any tile that draws the cluster; threads only ever write true
 */
record DrawnInstance(int number, ClusteredMesh mesh, Matrix4d projection, boolean[] drawnClusters) {
    long trianglesDrawn() {
        long count = 0;
        for (int cluster = 0; cluster < drawnClusters.length; cluster++) {
            count += drawnClusters[cluster] ? mesh.endOf(cluster) - cluster * ClusteredMesh.CLUSTER_TRIANGLES : 0;
        }
        return count;
    }
}
