package org.niftrace.raster.internal;

import java.util.Arrays;
import org.joml.Matrix4d;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.Clusters;

/** A tile of a G-buffer, whose queries a {@link DepthPyramid} answers at once. One thread's scratch memory. */
final class JavaCanvas implements Canvas {
    private static final int PART_CLUSTERS = 512;
    private static final Query VISIBLE = () -> true;
    private static final Query HIDDEN = () -> false;

    private final boolean[] neededRows = new boolean[TileRasterizer.MAX_SIDE];
    private final TileRasterizer rasterizer = new TileRasterizer(neededRows);
    private final DepthPyramid pyramid = new DepthPyramid(neededRows);
    private final Footprint footprint = new Footprint();
    private GBuffer buffer = new GBuffer(0);
    private Region tile = buffer.samples();

    /** Moves to a tile, and clears it. */
    JavaCanvas start(GBuffer buffer, Region tile, float depthLimit) {
        this.buffer = buffer;
        this.tile = tile;
        for (int y = tile.top(); y < tile.bottom(); y++) {
            neededRows[y - tile.top()] = buffer.needsRow(y);
            if (neededRows[y - tile.top()]) {
                int start = buffer.index(tile.left(), y);
                Arrays.fill(buffer.instance, start, start + tile.width(), GBuffer.NOTHING);
                Arrays.fill(buffer.depth, start, start + tile.width(), depthLimit);
            }
        }
        pyramid.start(buffer, tile);
        return this;
    }

    @Override
    public Region samples() {
        return tile;
    }

    @Override
    public int partClusters() {
        return PART_CLUSTERS;
    }

    @Override
    public int batchSize() {
        return 1;
    }

    @Override
    public void draw(DrawnInstance instance, int node, int from, int to, boolean skipsHidden) {
        if (!instance.selectsAny(from, to)
                || !footprint.set(instance, node, tile)
                || (skipsHidden && !pyramid.isVisible(footprint))) {
            return;
        }
        if (to - from == 1) {
            instance.noteDrawn(from);
            rasterizer.draw(instance, from, tile, buffer, skipsHidden ? pyramid : null);
            return;
        }
        int middle = (from + to) >>> 1;
        int second = node + 2 * (middle - from);
        if (skipsHidden && depthOf(instance, second) < depthOf(instance, node + 1)) {
            draw(instance, second, middle, to, true);
            draw(instance, node + 1, from, middle, true);
        } else {
            draw(instance, node + 1, from, middle, skipsHidden);
            draw(instance, second, middle, to, skipsHidden);
        }
    }

    @Override
    public Query query(Footprint queried) {
        return pyramid.isVisible(queried) ? VISIBLE : HIDDEN;
    }

    /** A sort key that grows with the depth of a node's centre. */
    private static double depthOf(DrawnInstance instance, int node) {
        float[] boxes = instance.mesh().clusters.boxes;
        int box = node * Clusters.BOX_SIZE;
        Matrix4d projection = instance.projection();
        return projection.m02() * (boxes[box] + boxes[box + 3])
                + projection.m12() * (boxes[box + 1] + boxes[box + 4])
                + projection.m22() * (boxes[box + 2] + boxes[box + 5]);
    }
}
