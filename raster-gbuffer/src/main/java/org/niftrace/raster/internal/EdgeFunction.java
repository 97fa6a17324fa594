package org.niftrace.raster.internal;

/**
 * One edge of a triangle as a linear function of the sample position, positive inside (Olano and Greer 1997, "Triangle
 * Scan Conversion using 2D Homogeneous Coordinates"). It needs no clipping, and its value is the opposite corner's
 * perspective-correct barycentric coordinate, up to a factor that all three edges share.
 *
 * <p>Two triangles get exactly opposite values on a shared edge, and zero is inside both, so there are no cracks.
 */
final class EdgeFunction {
    double perColumn;
    private double perRow;
    private double constant;

    void through(ProjectedVertex from, ProjectedVertex to) {
        perColumn = from.y * to.w - from.w * to.y;
        perRow = from.w * to.x - from.x * to.w;
        constant = from.x * to.y - from.y * to.x;
    }

    double at(ProjectedVertex vertex) {
        return perColumn * vertex.x + perRow * vertex.y + constant * vertex.w;
    }

    void scale(double sign) {
        perColumn *= sign;
        perRow *= sign;
        constant *= sign;
    }

    /** The value in column 0 of a row. */
    double atRow(int row) {
        return perRow * row + constant;
    }

    /** Raises a row's first column, conservatively, to where the row enters this edge's inside. */
    int limitFirst(int first, double atRow) {
        return perColumn > 0 ? Math.max(first, (int) (-atRow / perColumn - 1e-3)) : first;
    }

    /** Lowers a row's last column, conservatively, to where the row leaves this edge's inside. */
    int limitLast(int last, double atRow) {
        return perColumn < 0 ? Math.min(last, (int) (-atRow / perColumn + 1e-3)) : last;
    }
}
