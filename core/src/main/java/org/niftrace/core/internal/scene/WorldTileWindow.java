package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Tiling;

/**
 * The tiles of a {@link Tiling} within its far distance of one camera. Columns and rows count from the middle tile, the
 * one nearest to the camera. Nothing is stored per tile, since an instance's id encodes its tile; {@link World} defines
 * ids and numbers. Immutable.
 */
public final class WorldTileWindow {
    /** The kind of a grid cell that has no tile. */
    public static final int EMPTY = -1;

    private static final double MAX_TILE_INDEX = 1e9;

    public final Tiling tiling;
    /** The number of the first kind's first instance, and the lowest id. */
    public final int firstId;
    /** From its lowest bit up, {@code id - firstId} packs {@code number - firstId}, the column and the row. */
    public final int numberBits;

    public final int columnBits;
    public final int minColumn;
    public final int maxColumn;
    public final int minRow;
    public final int maxRow;
    /** The middle tile's coordinates in the whole tiling. */
    public final int middleColumn;

    public final int middleRow;
    public final int seedKey;
    /** How many columns the window spans to each side, indexed by a row's distance from the middle row. */
    public final int[] reach;
    /** The number of each kind's first instance, followed by one past the last number. */
    private final int[] starts;

    public WorldTileWindow(Tiling tiling, int firstId, Vector3dc camera) {
        this.tiling = tiling;
        this.firstId = firstId;
        seedKey = Hashes.keyOf(tiling.seed());
        Vector3d fromFirst = camera.sub(tiling.centerOf(0, 0), new Vector3d());
        middleColumn = nearest(fromFirst.x / tiling.sizeX(), tiling.countX());
        middleRow = nearest(fromFirst.z / tiling.sizeZ(), tiling.countZ());
        reach = new int[(int) (tiling.far() / tiling.sizeZ()) + 1];
        Arrays.setAll(reach, row ->
                (int) (Math.sqrt(Math.pow(tiling.far(), 2) - Math.pow(row * tiling.sizeZ(), 2)) / tiling.sizeX()));
        minColumn = clampToTiling(middleColumn - reach[0], tiling.countX()) - middleColumn;
        maxColumn = clampToTiling(middleColumn + reach[0], tiling.countX()) - middleColumn;
        minRow = clampToTiling(middleRow - (reach.length - 1), tiling.countZ()) - middleRow;
        maxRow = clampToTiling(middleRow + (reach.length - 1), tiling.countZ()) - middleRow;
        starts = new int[tiling.tiles().size() + 1];
        starts[0] = firstId;
        for (int kind = 0; kind < kinds(); kind++) {
            starts[kind + 1] = starts[kind] + tiling.tiles().get(kind).size();
        }
        numberBits = bitsFor(starts[kinds()] - firstId);
        columnBits = bitsFor(maxColumn - minColumn + 1);
        if (firstId + ((maxRow - minRow + 1L) << (columnBits + numberBits)) > Integer.MAX_VALUE) {
            throw new BadInputException(
                    "the tiles within the far distance have too many instances to number; lower \"far\"");
        }
    }

    public static int choose(int seedKey, int column, int row, int kinds) {
        return (int) ((Integer.toUnsignedLong(Hashes.combine(Hashes.combine(seedKey, column), row)) * kinds)
                >>> Integer.SIZE);
    }

    public int kinds() {
        return starts.length - 1;
    }

    public boolean spans(int column, int row) {
        return column >= minColumn && column <= maxColumn && row >= minRow && row <= maxRow;
    }

    /** The kind of tile in a cell that the window {@link #spans}; {@link #EMPTY} beyond the far distance. */
    public int kindAt(int column, int row) {
        return Math.abs(column) > reach[Math.abs(row)]
                ? EMPTY
                : choose(seedKey, middleColumn + column, middleRow + row, kinds());
    }

    /** The numbers of a kind's instances. */
    public IntStream numbersOf(int kind) {
        return IntStream.range(starts[kind], starts[kind + 1]);
    }

    /** The ids of the instances in a cell that the window {@link #spans}. */
    public IntStream idsAt(int column, int row) {
        int kind = kindAt(column, row);
        return kind == EMPTY ? IntStream.empty() : numbersOf(kind).map(number -> number + idOffset(column, row));
    }

    /** The ids of all instances up to this many tiles from the middle along each axis. */
    public IntStream idsWithin(int tiles) {
        return IntStream.rangeClosed(Math.max(minRow, -tiles), Math.min(maxRow, tiles))
                .flatMap(row -> IntStream.rangeClosed(Math.max(minColumn, -tiles), Math.min(maxColumn, tiles))
                        .flatMap(column -> idsAt(column, row)));
    }

    /** What to add to an instance's number to get its id in this cell. */
    public int idOffset(int column, int row) {
        return (((row - minRow) << columnBits) | (column - minColumn)) << numberBits;
    }

    public int numberOf(int id) {
        return firstId + ((id - firstId) & ((1 << numberBits) - 1));
    }

    public int columnOf(int id) {
        return minColumn + (((id - firstId) >> numberBits) & ((1 << columnBits) - 1));
    }

    public int rowOf(int id) {
        return minRow + ((id - firstId) >> (numberBits + columnBits));
    }

    public Vector3d centerOf(int column, int row) {
        return tiling.centerOf(middleColumn + column, middleRow + row);
    }

    long sumOver(ToLongFunction<Instance> measure) {
        long[] byKind = tiling.tiles().stream()
                .mapToLong(tile -> tile.stream().mapToLong(measure).sum())
                .toArray();
        return IntStream.rangeClosed(minRow, maxRow)
                .flatMap(row -> IntStream.rangeClosed(minColumn, maxColumn).map(column -> kindAt(column, row)))
                .filter(kind -> kind != EMPTY)
                .mapToLong(kind -> byKind[kind])
                .sum();
    }

    /** The box around every kind's instances, relative to a tile's centre. */
    public Bounds commonBox() {
        return tiling.tiles().stream()
                .flatMap(List::stream)
                .map(Instance::bounds)
                .reduce(Bounds.EMPTY, Bounds::union);
    }

    public Bounds bounds() {
        Bounds box = commonBox();
        return box.moved(centerOf(minColumn, minRow)).union(box.moved(centerOf(maxColumn, maxRow)));
    }

    private static int nearest(double tiles, int count) {
        if (count == Tiling.ENDLESS && Math.abs(tiles) > MAX_TILE_INDEX) {
            throw new BadInputException("the camera is over a billion tiles from the origin, which is the limit");
        }
        return clampToTiling((int) Math.rint(tiles), count);
    }

    private static int clampToTiling(int index, int count) {
        return count == Tiling.ENDLESS ? index : Scalars.clamp(index, -(count / 2), (count - 1) / 2);
    }

    private static int bitsFor(int count) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, count) - 1);
    }
}
