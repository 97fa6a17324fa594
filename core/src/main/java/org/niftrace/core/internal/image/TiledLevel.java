package org.niftrace.core.internal.image;

import java.util.List;
import java.util.function.IntFunction;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.PageCache;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.io.RandomReader;

/** One mip level of a texture that stays on disk, in square tiles that are read when a texel of theirs is. Threads may share it. */
public final class TiledLevel {
    public static final int SIDE_BITS = 7;
    public static final int SIDE = 1 << SIDE_BITS;

    /** Its texels row by row, packed as a bitmap's. Those beyond the level's edge are zero. */
    public record Tile(int[] texels) {}

    /**
     * The file of a texture.
     *
     * @param digest identifies its content
     * @param opaque whether every texel has full alpha
     */
    public record Source(RandomReader file, String digest, boolean opaque) {}

    public final int width;
    public final int height;
    public final Source source;

    /** The coarser levels, averaged as sRGB colours. Only the finest level has them. */
    public final List<Bitmap> mips;

    private final int columns;
    private final PageCache<Tile> tiles;

    /** The reader takes a tile's number, counted row by row. */
    public TiledLevel(int width, int height, Source source, List<Bitmap> mips, IntFunction<Tile> reader) {
        this.width = width;
        this.height = height;
        this.source = source;
        this.mips = mips;
        columns = Scalars.ceilDiv(width, SIDE);
        tiles = new PageCache<>(tileCount(width, height), reader, tile -> Integer.BYTES * SIDE * SIDE);
    }

    public static int tileCount(int width, int height) {
        return Scalars.ceilDiv(width, SIDE) * Scalars.ceilDiv(height, SIDE);
    }

    public int get(int x, int y) {
        return tiles.get((y >> SIDE_BITS) * columns + (x >> SIDE_BITS))
                .texels[((y & (SIDE - 1)) << SIDE_BITS) | (x & (SIDE - 1))];
    }

    public long residentTiles() {
        return tiles.residentPages();
    }
}
