package org.niftrace.raster.internal;

import java.util.stream.Stream;
import org.joml.Matrix4dc;
import org.joml.Vector4d;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;

/** The part of an object's space that a rectangle of samples sees. It is reused. */
public final class Frustum {
    /** The rectangle is grown by this many samples, far more than any rounding. */
    private static final double MARGIN = 0.01;

    private final Vector4d[] planes = Stream.generate(Vector4d::new).limit(5).toArray(Vector4d[]::new);
    private final Vector4d homogeneous = new Vector4d();

    /** Takes a {@link View#projection} times an instance's transform. */
    public Frustum set(Matrix4dc projection, Region samples) {
        projection.getRow(3, homogeneous);
        projection.getRow(0, planes[0]).fma(MARGIN - samples.left(), homogeneous);
        projection.getRow(0, planes[1]).negate().fma(samples.right() - 1 + MARGIN, homogeneous);
        projection.getRow(1, planes[2]).fma(MARGIN - samples.top(), homogeneous);
        projection.getRow(1, planes[3]).negate().fma(samples.bottom() - 1 + MARGIN, homogeneous);
        projection.getRow(2, planes[4]);
        return this;
    }

    /** False only if the node's box lies wholly outside. */
    public boolean maySee(ClusteredMesh mesh, int node) {
        float[] boxes = mesh.clusters.boxes;
        int box = node * Clusters.BOX_SIZE;
        for (Vector4d plane : planes) {
            double x = boxes[plane.x < 0 ? box : box + 3];
            double y = boxes[plane.y < 0 ? box + 1 : box + 4];
            double z = boxes[plane.z < 0 ? box + 2 : box + 5];
            if (plane.x * x + plane.y * y + plane.z * z + plane.w < 0) {
                return false;
            }
        }
        return true;
    }
}
