package org.niftrace.core.scene;

import java.util.List;
import org.joml.Vector3d;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.WorldTileWindow;

/**
 * Covers the XZ plane with a few kinds of tile. Each cell's kind follows from its column, its row and the seed, so a
 * world costs the same however large it is.
 *
 * @param tiles each kind's instances, around its own origin. They may reach over its edges
 * @param countX with {@code countZ}, the columns and rows, which lie evenly about the origin; {@link #ENDLESS} for no
 *     end
 * @param far tiles further than this from the camera's nearest tile, centre to centre, are left out for all rays
 */
public record Tiling(
        double sizeX, double sizeZ, List<List<Instance>> tiles, long seed, int countX, int countZ, double far) {
    /** The count of a world without end, which has a tile on the origin. */
    public static final int ENDLESS = 0;

    private static final int MAX_COUNT = 1 << 30;
    /** A scene file holds its numbers as doubles. */
    private static final long MAX_SEED = 1L << 53;

    private static final double MAX_SIZE = 1e12;
    private static final int DEFAULT_FAR_TILES = 48;
    private static final int MAX_FAR_TILES = 2000;

    public Tiling {
        Checks.require(
                Math.min(sizeX, sizeZ) >= 1 / MAX_SIZE && Math.max(sizeX, sizeZ) <= MAX_SIZE,
                "a tile's size must be from 1e-12 to 1e12");
        Checks.require(!tiles.isEmpty(), "a tiling needs at least one tile");
        Checks.require(
                countX == countZ || Math.min(countX, countZ) > 0, "a count must be 1 or more, unless both are endless");
        Checks.inRange("the count", Math.max(countX, countZ), ENDLESS, MAX_COUNT);
        Checks.require(
                far > 0 && far <= MAX_FAR_TILES * Math.min(sizeX, sizeZ),
                "far must be above 0, and at most " + MAX_FAR_TILES + " tiles");
        Checks.require(seed >= -MAX_SEED && seed <= MAX_SEED, "the seed must be a whole number of at most 15 digits");
        tiles = tiles.stream().map(List::copyOf).toList();
    }

    /** With the seed 0, and a far distance of 48 tiles. */
    public static Tiling endless(double sizeX, double sizeZ, List<List<Instance>> tiles) {
        double far = Math.min(DEFAULT_FAR_TILES * Math.sqrt(sizeX * sizeZ), MAX_FAR_TILES * Math.min(sizeX, sizeZ));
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

    /** The index into {@link #tiles} for a cell. With a count of N, columns or rows start at -(N / 2). */
    public int kindAt(int column, int row) {
        return WorldTileWindow.choose(Hashes.keyOf(seed), column, row, tiles.size());
    }

    public Vector3d centerOf(int column, int row) {
        return new Vector3d((column + shift(countX)) * sizeX, 0, (row + shift(countZ)) * sizeZ);
    }

    /** An even count has an edge on the origin. */
    private static double shift(int count) {
        return count != ENDLESS && count % 2 == 0 ? 0.5 : 0;
    }
}
