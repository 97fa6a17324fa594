package org.niftrace.core.internal.frame;

import java.util.ArrayList;
import java.util.List;

/** A rectangle of pixels or of samples. */
public record Region(int left, int top, int width, int height) {
    public int right() {
        return left + width;
    }

    public int bottom() {
        return top + height;
    }

    public int area() {
        return width * height;
    }

    public boolean contains(int x, int y) {
        return x >= left && x < right() && y >= top && y < bottom();
    }

    /** Cuts it into tiles, row by row. Those at the right and the bottom may be smaller. */
    public List<Region> tiles(int tileWidth, int tileHeight) {
        List<Region> tiles = new ArrayList<>();
        for (int y = top; y < bottom(); y += tileHeight) {
            for (int x = left; x < right(); x += tileWidth) {
                tiles.add(new Region(x, y, Math.min(tileWidth, right() - x), Math.min(tileHeight, bottom() - y)));
            }
        }
        return tiles;
    }

    /** Converts this region from pixels to a pass's sample grid. */
    public Region samplesOf(SamplePass pass) {
        return new Region(left * pass.columns(), top * pass.rows(), width * pass.columns(), height * pass.rows());
    }

    public boolean meets(Region other) {
        return left < other.right() && other.left < right() && top < other.bottom() && other.top < bottom();
    }
}
