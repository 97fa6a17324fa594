package org.niftrace.core.scene;

import java.util.List;
import org.joml.Vector3d;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.TileWindow;

/**
 * Covers the XZ plane with a few kinds of tile. Each place's kind follows from its column, its row and the seed, so a
 * world costs the same however large it is.
 *
 * @param tiles each kind's instances, around its own origin. They may reach over its edges
 * @param countX with {@code countZ}, the columns and rows, which lie evenly about the origin; {@link #ENDLESS} for no
 *     end
 * @param far a tile whose centre is further than this from that of the tile nearest to the camera is there for no ray
 */
public record Tiling(
        double sizeX, double sizeZ, List<List<Instance>> tiles, long seed, int countX, int countZ, double far) {
    /** The count of a world without end, which has a tile on the origin. */
    public static final int ENDLESS = 0;

    private static final int MOST_COUNT = 1 << 30;
    /** A scene file holds its numbers as doubles. */
    private static final long LARGEST_SEED = 1L << 53;

    private static final double LARGEST_SIZE = 1e12;
    private static final int FAR_TILES = 48;
    private static final int MOST_FAR_TILES = 2000;

    public Tiling {
        Checks.require(
                Math.min(sizeX, sizeZ) >= 1 / LARGEST_SIZE && Math.max(sizeX, sizeZ) <= LARGEST_SIZE,
                "a tile's size must be from 1e-12 to 1e12");
        Checks.require(!tiles.isEmpty(), "a tiling needs at least one tile");
        Checks.require(
                countX == countZ || Math.min(countX, countZ) > 0, "a count must be 1 or more, unless both are endless");
        Checks.inRange("the count", Math.max(countX, countZ), ENDLESS, MOST_COUNT);
        Checks.require(
                far > 0 && far <= MOST_FAR_TILES * Math.min(sizeX, sizeZ),
                "far must be above 0, and at most " + MOST_FAR_TILES + " tiles");
        Checks.require(
                seed >= -LARGEST_SEED && seed <= LARGEST_SEED, "the seed must be a whole number of at most 15 digits");
        tiles = tiles.stream().map(List::copyOf).toList();
    }

    /** With the seed 0, and a far distance of 48 tiles. */
    public static Tiling endless(double sizeX, double sizeZ, List<List<Instance>> tiles) {
        double far = Math.min(FAR_TILES * Math.sqrt(sizeX * sizeZ), MOST_FAR_TILES * Math.min(sizeX, sizeZ));
        return new Tiling(sizeX, sizeZ, tiles, 0, ENDLESS, ENDLESS, far);
    }

    public Tiling withSeed(long seed) {
        return new Tiling(sizeX, sizeZ, tiles, seed, countX, countZ, far);
    }

    public Tiling withCount(int countX, int countZ) {
        return new Tiling(sizeX, sizeZ, tiles, seed, countX, countZ, far);
    }

    public Tiling withFar(double far) {
        return new Tiling(sizeX, sizeZ, tiles, seed, countX, countZ, far);
    }

    public Tiling withTiles(List<List<Instance>> tiles) {
        return new Tiling(sizeX, sizeZ, tiles, seed, countX, countZ, far);
    }

    /** The place in {@link #tiles} of the kind at a column and row. Of a count N, they run from -(N / 2) on. */
    public int kindAt(int column, int row) {
        return TileWindow.choose(Hashes.keyOf(seed), column, row, tiles.size());
    }

    public Vector3d centerOf(int column, int row) {
        return new Vector3d((column + shift(countX)) * sizeX, 0, (row + shift(countZ)) * sizeZ);
    }

    /** An even count has an edge on the origin. */
    private static double shift(int count) {
        return count != ENDLESS && count % 2 == 0 ? 0.5 : 0;
    }
}
