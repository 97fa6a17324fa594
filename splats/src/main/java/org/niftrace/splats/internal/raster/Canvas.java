package org.niftrace.splats.internal.raster;

import java.util.function.IntConsumer;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;

/**
 * What has been blended so far into a region's pixels. Splats are wider than a pixel, so each is evaluated once, at the
 * pixel's centre. A sample takes the pixel's state as the splats pass the depth of its surface. Threads may work on
 * different tiles.
 */
final class Canvas {
    /** A pixel that lets less through is finished. */
    private static final float LEAST_PASSING = 1e-4f;

    private static final float FINISHED = Float.NEGATIVE_INFINITY;

    /** In pixels. */
    final Region region;

    /** By tile, the depth from which on nothing can show any more. */
    final float[] horizons;

    private final GBuffer surfaces;
    private final SamplePass pass;
    private final SplatLayer splatLayer;
    private final int tileColumns;

    /** By pixel: premultiplied red, green and blue in sRGB, and the share that passes. */
    private final float[] blends;

    /** By pixel, the nearest and the farthest surface of the samples that are still open. */
    private final float[] nextSurfaces;

    private final float[] lastSurfaces;

    /** By pixel, the last splat that found it at least half open. */
    private final float[] frontDepths;

    private final int[] frontIds;

    Canvas(GBuffer surfaces, SamplePass pass, SplatLayer splatLayer) {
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
        horizons = new float[tileColumns * Scalars.ceilDiv(region.height(), 1 << TileLists.TILE_SHIFT)];
        blends = new float[4 * region.area()];
        nextSurfaces = new float[region.area()];
        lastSurfaces = new float[region.area()];
        frontDepths = new float[region.area()];
        frontIds = new int[region.area()];
    }

    int tiles() {
        return horizons.length;
    }

    int tileAt(int column, int row) {
        return row * tileColumns + column;
    }

    /** Counted in the region. */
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
                float depth = surfaceOf(placeOf(pixel, sample));
                nextSurfaces[pixel] = Math.min(nextSurfaces[pixel], depth);
                lastSurfaces[pixel] = Math.max(lastSurfaces[pixel], depth);
            }
        });
        updateHorizon(tile);
    }

    /** Whether anything at a depth can still show in some pixels of the picture. */
    boolean isOpen(Region pixels, float depth) {
        int lastRow = (Math.min(pixels.bottom(), region.bottom()) - 1 - region.top()) >> TileLists.TILE_SHIFT;
        int lastColumn = (Math.min(pixels.right(), region.right()) - 1 - region.left()) >> TileLists.TILE_SHIFT;
        for (int row = Math.max(0, pixels.top() - region.top()) >> TileLists.TILE_SHIFT; row <= lastRow; row++) {
            for (int column = Math.max(0, pixels.left() - region.left()) >> TileLists.TILE_SHIFT;
                    column <= lastColumn;
                    column++) {
                if (depth < horizons[tileAt(column, row)]) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether any of a pixel's samples sees as far as a depth. Depths must come in rising order. */
    boolean isOpen(int pixel, float depth) {
        return depth < nextSurfaces[pixel] || (nextSurfaces[pixel] != FINISHED && closeUpTo(pixel, depth));
    }

    /** Blends a splat's colour behind what is there, and returns its weight. */
    float add(int pixel, float alpha, float[] colors, int red, float depth, int id) {
        int at = 4 * pixel;
        float passing = blends[at + 3];
        float weight = alpha * passing;
        blends[at] += weight * colors[red];
        blends[at + 1] += weight * colors[red + 1];
        blends[at + 2] += weight * colors[red + 2];
        blends[at + 3] = passing - weight;
        if (passing >= 0.5f) {
            frontDepths[pixel] = depth;
            frontIds[pixel] = id;
        } else if (passing - weight < LEAST_PASSING) {
            closeUpTo(pixel, Float.POSITIVE_INFINITY);
        }
        return weight;
    }

    void updateHorizon(int tile) {
        horizons[tile] = FINISHED;
        forEachPixel(tile, pixel -> {
            if (nextSurfaces[pixel] != FINISHED && lastSurfaces[pixel] > horizons[tile]) {
                horizons[tile] = lastSurfaces[pixel];
            }
        });
    }

    void finish(int tile) {
        forEachPixel(tile, pixel -> isOpen(pixel, Float.POSITIVE_INFINITY));
    }

    /** Gives the pixel's state to its open samples whose surface is no farther than a depth. True if any is left. */
    private boolean closeUpTo(int pixel, float depth) {
        float open = nextSurfaces[pixel];
        float next = Float.POSITIVE_INFINITY;
        int first = -1;
        for (int sample = 0; sample < pass.samples(); sample++) {
            int place = placeOf(pixel, sample);
            float surface = surfaceOf(place);
            if (surface > depth) {
                next = Math.min(next, surface);
            } else if (surface >= open && first >= 0) {
                splatLayer.copy(place, first);
            } else if (surface >= open) {
                splatLayer.set(place, blends, 4 * pixel, frontDepths[pixel], frontIds[pixel]);
                first = place;
            }
        }
        boolean anyLeft = lastSurfaces[pixel] > depth;
        nextSurfaces[pixel] = anyLeft ? next : FINISHED;
        return anyLeft;
    }

    private int placeOf(int pixel, int sample) {
        int row = pixel / region.width() * pass.rows() + sample / pass.columns();
        return (row * region.width() + pixel % region.width()) * pass.columns() + sample % pass.columns();
    }

    /** A row that the G-buffer does not need may hold anything. */
    private float surfaceOf(int place) {
        return surfaces.instance[place] != GBuffer.NOTHING && surfaces.depth[place] >= 0
                ? surfaces.depth[place]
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
