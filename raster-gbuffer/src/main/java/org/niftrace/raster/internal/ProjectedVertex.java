package org.niftrace.raster.internal;

import org.joml.Matrix4d;

/** A vertex in homogeneous sample coordinates, with the nearest sample columns and rows. Mutable, for reuse. */
final class ProjectedVertex {
    private static final double FAR_OUTSIDE = 1e9;

    /** Covers the rounding of the division, so that the edge functions alone decide about a sample. */
    private static final double MARGIN = 1e-4;

    double x;
    double y;
    double w;
    double depth;

    /** The first column at or right of the vertex, and the last at or left of it; then the same for rows. */
    int firstColumn;

    int lastColumn;
    int firstRow;
    int lastRow;

    void project(Matrix4d projection, double objectX, double objectY, double objectZ) {
        x = projection.m00() * objectX + projection.m10() * objectY + projection.m20() * objectZ + projection.m30();
        y = projection.m01() * objectX + projection.m11() * objectY + projection.m21() * objectZ + projection.m31();
        depth = projection.m02() * objectX + projection.m12() * objectY + projection.m22() * objectZ + projection.m32();
        w = projection.m03() * objectX + projection.m13() * objectY + projection.m23() * objectZ + projection.m33();
        if (w * FAR_OUTSIDE > Math.abs(x) + Math.abs(y)) {
            double inverse = 1 / w;
            firstColumn = (int) Math.ceil(x * inverse - MARGIN);
            lastColumn = (int) Math.floor(x * inverse + MARGIN);
            firstRow = (int) Math.ceil(y * inverse - MARGIN);
            lastRow = (int) Math.floor(y * inverse + MARGIN);
        } else {
            // A triangle that reaches behind the camera may cover any sample.
            firstColumn = Integer.MIN_VALUE;
            firstRow = Integer.MIN_VALUE;
            lastColumn = Integer.MAX_VALUE;
            lastRow = Integer.MAX_VALUE;
        }
    }
}
