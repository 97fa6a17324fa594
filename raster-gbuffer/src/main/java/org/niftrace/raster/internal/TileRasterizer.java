package org.niftrace.raster.internal;

import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Mesh;

/** Draws clusters into one tile of a G-buffer. One thread's scratch memory. */
final class TileRasterizer {
    /** In samples. A tile's five G-buffer planes then take 1.3 MB; only the depth plane is read often. */
    static final int MAX_SIDE = 256;

    /** From this width in samples, finding each row's span costs less than testing the whole bounding box. */
    private static final int WIDE_TRIANGLE = 8;
    /** From this bounding box area in samples, an occlusion test of the triangle pays off. */
    private static final int LARGE_TRIANGLE = 24;

    private final ProjectedVertex[] projected =
            Stream.generate(ProjectedVertex::new).limit(Clusters.MAX_VERTICES).toArray(ProjectedVertex[]::new);
    private final MaterialPoint alphaPoint = new MaterialPoint();

    private final EdgeFunction firstEdge = new EdgeFunction();
    private final EdgeFunction secondEdge = new EdgeFunction();
    private final EdgeFunction thirdEdge = new EdgeFunction();
    private final boolean[] neededRows;
    /** A lower bound on the current triangle's depths. */
    private float nearest;

    /** {@code neededRows} is indexed from the tile's top; the other rows are skipped. */
    TileRasterizer(boolean[] neededRows) {
        this.neededRows = neededRows;
    }

    /** Draws one cluster. Given a pyramid, it skips large triangles that are occluded. */
    void draw(DrawnInstance instance, int cluster, Region tile, GBuffer buffer, @Nullable DepthPyramid pyramid) {
        ClusteredMesh mesh = instance.mesh().holderOf(cluster);
        int own = instance.mesh().numberInHolder(cluster);
        int firstOfHolder = (cluster - own) * Clusters.TRIANGLES;
        projectCluster(mesh, own, instance.projection());
        for (long mask = instance.maskOf(cluster) & mesh.clusters.fullMask(own); mask != 0; mask &= mask - 1) {
            int place = own * Clusters.TRIANGLES + Long.numberOfTrailingZeros(mask);
            ProjectedVertex first = projected[mesh.clusters.corner(place, 0)];
            ProjectedVertex second = projected[mesh.clusters.corner(place, 1)];
            ProjectedVertex third = projected[mesh.clusters.corner(place, 2)];
            int left = Math.max(tile.left(), min(first.firstColumn, second.firstColumn, third.firstColumn));
            int right = Math.min(tile.right() - 1, max(first.lastColumn, second.lastColumn, third.lastColumn));
            int top = Math.max(tile.top(), min(first.firstRow, second.firstRow, third.firstRow));
            int bottom = Math.min(tile.bottom() - 1, max(first.lastRow, second.lastRow, third.lastRow));
            // Most triangles of a dense mesh fall between the samples, and end here.
            if (((right - left) | (bottom - top)) < 0) {
                continue;
            }
            nearest = Footprint.nearestOf(Math.min(first.depth, Math.min(second.depth, third.depth)));
            boolean hidden = pyramid != null
                    && (right - left) * (bottom - top) >= LARGE_TRIANGLE
                    && !pyramid.isVisible(left, right, top, bottom, nearest);
            if (!hidden && setUpEdges(first, second, third)) {
                for (int row = top; row <= bottom; row++) {
                    if (neededRows[row - tile.top()]) {
                        drawRow(
                                first,
                                second,
                                third,
                                row,
                                left,
                                right,
                                instance,
                                firstOfHolder + mesh.triangleAt(place),
                                buffer);
                    }
                }
            }
        }
    }

    private void projectCluster(ClusteredMesh clustered, int cluster, Matrix4d projection) {
        Mesh mesh = clustered.mesh;
        int start = clustered.clusters.firstVertex(cluster);
        for (int place = start; place < clustered.clusters.firstVertex(cluster + 1); place++) {
            int vertex = clustered.vertexAt(place);
            projected[place - start].project(
                    projection, mesh.position(vertex, 0), mesh.position(vertex, 1), mesh.position(vertex, 2));
        }
    }

    /** Returns false for a triangle that is seen edge-on or lies behind the camera. */
    private boolean setUpEdges(ProjectedVertex first, ProjectedVertex second, ProjectedVertex third) {
        firstEdge.through(second, third);
        secondEdge.through(third, first);
        thirdEdge.through(first, second);
        double volume = firstEdge.at(first);
        double sign = Math.copySign(1, volume);
        firstEdge.scale(sign);
        secondEdge.scale(sign);
        thirdEdge.scale(sign);
        return volume != 0 && (first.depth > 0 || second.depth > 0 || third.depth > 0);
    }

    private void drawRow(
            ProjectedVertex first,
            ProjectedVertex second,
            ProjectedVertex third,
            int row,
            int left,
            int right,
            DrawnInstance instance,
            int triangle,
            GBuffer buffer) {
        double firstAtRow = firstEdge.atRow(row);
        double secondAtRow = secondEdge.atRow(row);
        double thirdAtRow = thirdEdge.atRow(row);
        int from = left;
        int to = right;
        if (right - left >= WIDE_TRIANGLE) {
            from = thirdEdge.limitFirst(
                    secondEdge.limitFirst(firstEdge.limitFirst(left, firstAtRow), secondAtRow), thirdAtRow);
            to = thirdEdge.limitLast(
                    secondEdge.limitLast(firstEdge.limitLast(right, firstAtRow), secondAtRow), thirdAtRow);
        }
        ShadedMesh shadedMesh = instance.shadedMesh();
        int rowStart = buffer.index(0, row);
        for (int column = from; column <= to; column++) {
            if (buffer.depth[rowStart + column] < nearest) {
                continue;
            }
            double firstWeight = firstEdge.perColumn * column + firstAtRow;
            double secondWeight = secondEdge.perColumn * column + secondAtRow;
            double thirdWeight = thirdEdge.perColumn * column + thirdAtRow;
            if (firstWeight >= 0 && secondWeight >= 0 && thirdWeight >= 0) {
                double inverseTotal = 1 / (firstWeight + secondWeight + thirdWeight);
                float depth =
                        (float) ((firstWeight * first.depth + secondWeight * second.depth + thirdWeight * third.depth)
                                * inverseTotal);
                int sample = rowStart + column;
                float u = (float) (secondWeight * inverseTotal);
                float v = (float) (thirdWeight * inverseTotal);
                if (depth <= buffer.depth[sample]
                        && depth > 0
                        && (depth < buffer.depth[sample] || winsTie(instance, triangle, buffer, sample))
                        && (!shadedMesh.hasAlpha
                                || alphaPoint.stops(
                                        shadedMesh, triangle, u, v, instance.alphaThreshold(triangle, column, row)))) {
                    buffer.depth[sample] = depth;
                    buffer.instance[sample] = instance.id();
                    buffer.triangle[sample] = triangle;
                    buffer.u[sample] = u;
                    buffer.v[sample] = v;
                }
            }
        }
    }

    /** At equal depths the lower id, then the lower triangle wins, so that the draw order does not matter. */
    private static boolean winsTie(DrawnInstance instance, int triangle, GBuffer buffer, int sample) {
        return instance.id() == buffer.instance[sample]
                ? triangle < buffer.triangle[sample]
                : instance.id() < buffer.instance[sample];
    }

    private static int min(int first, int second, int third) {
        return Math.min(first, Math.min(second, third));
    }

    private static int max(int first, int second, int third) {
        return Math.max(first, Math.max(second, third));
    }
}
