package org.niftrace.splats.internal.raster;

import java.util.function.IntConsumer;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;

/**
 * Accumulates the splats of a region front to back. Splats are wider than a pixel, so each is evaluated once, at the
 * pixel's centre. A sample is <i>open</i> until the splats pass the depth of its G-buffer surface; the pixel's blend is
 * then copied to that sample of the {@link SplatLayer}. Threads may work on different tiles.
 */
final class BlendBuffer {
    /** A pixel with less transmittance is finished. */
    private static final float MIN_TRANSMITTANCE = 1e-4f;

    private static final float FINISHED = Float.NEGATIVE_INFINITY;

    /** In pixels. */
    final Region region;

    /** By tile, the depth from which every sample is closed, so that no splat can show. */
    final float[] maxDepths;

    private final GBuffer surfaces;
    private final SamplePass pass;
    private final SplatLayer splatLayer;
    private final int tileColumns;

    /** By pixel: premultiplied red, green and blue in sRGB, and the transmittance. */
    private final float[] blends;

    /** By pixel, the nearest and the farthest surface depth of its open samples. */
    private final float[] nextSurfaces;

    private final float[] lastSurfaces;

    /** By pixel, the depth and instance of the last splat that was blended at a transmittance of 0.5 or more. */
    private final float[] frontDepths;

    private final int[] frontIds;

    BlendBuffer(GBuffer surfaces, SamplePass pass, SplatLayer splatLayer) {
        this.surfaces = surfaces;
        this.pass = pass;
        this.splatLayer = splatLayer;
        Region samples = surfaces.samples();
        region = new Region(
                samples.left() / pass.columns(),
                samples.top() / pass.rows(),
                samples.width() / pass.columns(),
                samples.height() / pass.rows());
        tileColumns = Scalars.ceilDiv(region.width(), 1 << TileLists.TILE_SHIFT);
        maxDepths = new float[tileColumns * Scalars.ceilDiv(region.height(), 1 << TileLists.TILE_SHIFT)];
        blends = new float[4 * region.area()];
        nextSurfaces = new float[region.area()];
        lastSurfaces = new float[region.area()];
        frontDepths = new float[region.area()];
        frontIds = new int[region.area()];
    }

    int tiles() {
        return maxDepths.length;
    }

    int tileAt(int column, int row) {
        return row * tileColumns + column;
    }

    /** A tile's pixels, relative to the region's corner. */
    Region pixelsOf(int tile) {
        int side = 1 << TileLists.TILE_SHIFT;
        int left = tile % tileColumns * side;
        int top = tile / tileColumns * side;
        return new Region(left, top, Math.min(side, region.width() - left), Math.min(side, region.height() - top));
    }

    void start(int tile) {
        forEachPixel(tile, pixel -> {
            blends[4 * pixel + 3] = 1;
            nextSurfaces[pixel] = Float.POSITIVE_INFINITY;
            for (int sample = 0; sample < pass.samples(); sample++) {
                float depth = surfaceOf(indexOf(pixel, sample));
                nextSurfaces[pixel] = Math.min(nextSurfaces[pixel], depth);
                lastSurfaces[pixel] = Math.max(lastSurfaces[pixel], depth);
            }
        });
        updateMaxDepth(tile);
    }

    /** Whether a splat at this depth may still show in a rectangle of the picture's pixels. */
    boolean isOpen(Region pixels, float depth) {
        int lastRow = (Math.min(pixels.bottom(), region.bottom()) - 1 - region.top()) >> TileLists.TILE_SHIFT;
        int lastColumn = (Math.min(pixels.right(), region.right()) - 1 - region.left()) >> TileLists.TILE_SHIFT;
        for (int row = Math.max(0, pixels.top() - region.top()) >> TileLists.TILE_SHIFT; row <= lastRow; row++) {
            for (int column = Math.max(0, pixels.left() - region.left()) >> TileLists.TILE_SHIFT;
                    column <= lastColumn;
                    column++) {
                if (depth < maxDepths[tileAt(column, row)]) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Closes the samples up to a depth, and tells if any is still open. A pixel's depths must not decrease. */
    boolean isOpen(int pixel, float depth) {
        return depth < nextSurfaces[pixel] || (nextSurfaces[pixel] != FINISHED && closeUpTo(pixel, depth));
    }

    /** Blends the colour at {@code colors[red]} behind what is there. Returns alpha times transmittance. */
    float add(int pixel, float alpha, float[] colors, int red, float depth, int id) {
        int at = 4 * pixel;
        float transmittance = blends[at + 3];
        float weight = alpha * transmittance;
        blends[at] += weight * colors[red];
        blends[at + 1] += weight * colors[red + 1];
        blends[at + 2] += weight * colors[red + 2];
        blends[at + 3] = transmittance - weight;
        if (transmittance >= 0.5f) {
            frontDepths[pixel] = depth;
            frontIds[pixel] = id;
        } else if (transmittance - weight < MIN_TRANSMITTANCE) {
            closeUpTo(pixel, Float.POSITIVE_INFINITY);
        }
        return weight;
    }

    void updateMaxDepth(int tile) {
        maxDepths[tile] = FINISHED;
        forEachPixel(tile, pixel -> {
            if (nextSurfaces[pixel] != FINISHED && lastSurfaces[pixel] > maxDepths[tile]) {
                maxDepths[tile] = lastSurfaces[pixel];
            }
        });
    }

    void finish(int tile) {
        forEachPixel(tile, pixel -> isOpen(pixel, Float.POSITIVE_INFINITY));
    }

    /** Copies the blend to the open samples whose surface is no farther than a depth. True if any stays open. */
    private boolean closeUpTo(int pixel, float depth) {
        float open = nextSurfaces[pixel];
        float next = Float.POSITIVE_INFINITY;
        int first = -1;
        for (int sample = 0; sample < pass.samples(); sample++) {
            int index = indexOf(pixel, sample);
            float surface = surfaceOf(index);
            if (surface > depth) {
                next = Math.min(next, surface);
            } else if (surface >= open && first >= 0) {
                splatLayer.copy(index, first);
            } else if (surface >= open) {
                splatLayer.set(index, blends, 4 * pixel, frontDepths[pixel], frontIds[pixel]);
                first = index;
            }
        }
        boolean anyLeft = lastSurfaces[pixel] > depth;
        nextSurfaces[pixel] = anyLeft ? next : FINISHED;
        return anyLeft;
    }

    private int indexOf(int pixel, int sample) {
        int row = pixel / region.width() * pass.rows() + sample / pass.columns();
        return (row * region.width() + pixel % region.width()) * pass.columns() + sample % pass.columns();
    }

    /** Infinite for the sky, and for a negative or NaN depth: rows that the G-buffer skips may hold anything. */
    private float surfaceOf(int index) {
        return surfaces.instance[index] != GBuffer.NOTHING && surfaces.depth[index] >= 0
                ? surfaces.depth[index]
                : Float.POSITIVE_INFINITY;
    }

    private void forEachPixel(int tile, IntConsumer action) {
        Region pixels = pixelsOf(tile);
        for (int row = pixels.top(); row < pixels.bottom(); row++) {
            for (int column = pixels.left(); column < pixels.right(); column++) {
                action.accept(row * region.width() + column);
            }
        }
    }
}
