package org.niftrace.lsnif.internal.distance;

import java.util.Optional;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Bounds;

/**
 * Cubic cells over a box, in bricks of {@link #CELLS} a side. Grid space has the corner as its origin, and counts in
 * cells. Bricks are numbered with X running fastest.
 *
 * @param corner in object space
 */
public record BrickLattice(Vector3fc corner, float cellsPerUnit, int bricksX, int bricksY, int bricksZ) {
    public static final int CELL_BITS = 2;
    public static final int CELLS = 1 << CELL_BITS;

    /** The most bricks along a side. With more, a float in grid space is too coarse for the march. */
    public static final int MAX_SIDE = 1024;

    public static final int MAX_BRICKS = 1 << 26;

    /** The cells between a surface's box and the lattice's: a brick that stays empty, and room for a margin. */
    private static final float PADDING = CELLS + 0.63f;

    public BrickLattice {
        Checks.require(cellsPerUnit > 0, "its box is empty");
        for (int side : new int[] {bricksX, bricksY, bricksZ}) {
            Checks.inRange("the bricks along a side", side, 3, MAX_SIDE);
        }
        Checks.inRange("the number of bricks", bricksX * bricksY * bricksZ, 1, MAX_BRICKS);
    }

    /** A lattice around a box. Empty if it needs too many bricks, or if floats there are too coarse for its cells. */
    public static Optional<BrickLattice> around(Bounds box, double cellSize) {
        Vector3f corner = new Vector3f();
        int[] sides = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            corner.setComponent(axis, (float) (box.min(axis) - PADDING * cellSize));
            sides[axis] = (int) Math.ceil((box.size(axis) / cellSize + 2 * PADDING) / CELLS);
            float rounding = Math.ulp((float) Math.max(-box.min(axis), box.max(axis)));
            if (sides[axis] > MAX_SIDE || !(cellSize > Math.max(32 * rounding, 1e-15) && cellSize < 1e15)) {
                return Optional.empty();
            }
        }
        return sides[0] * sides[1] * sides[2] > MAX_BRICKS
                ? Optional.empty()
                : Optional.of(new BrickLattice(corner, (float) (1 / cellSize), sides[0], sides[1], sides[2]));
    }

    public int bricks() {
        return bricksX * bricksY * bricksZ;
    }

    public int bricksAlong(int axis) {
        return axis == 0 ? bricksX : axis == 1 ? bricksY : bricksZ;
    }

    /** The number of the brick that holds a cell. */
    public int brickOf(int x, int y, int z) {
        return ((z >> CELL_BITS) * bricksY + (y >> CELL_BITS)) * bricksX + (x >> CELL_BITS);
    }

    /** The index stride between neighbouring bricks along an axis. */
    int brickStep(int axis) {
        return axis == 0 ? 1 : axis == 1 ? bricksX : bricksX * bricksY;
    }

    /** One coordinate of a brick's first cell. */
    int firstCell(int brick, int axis) {
        return brick / brickStep(axis) % bricksAlong(axis) * CELLS;
    }

    /** Whether a point in grid space lies within the lattice. */
    boolean holds(Vector3fc point) {
        return point.x() >= 0
                && point.y() >= 0
                && point.z() >= 0
                && point.x() < bricksX * CELLS
                && point.y() < bricksY * CELLS
                && point.z() < bricksZ * CELLS;
    }

    /** Whether a brick is not in the outer layer. */
    public boolean isInner(int brick) {
        for (int axis = 0; axis < 3; axis++) {
            if (firstCell(brick, axis) == 0 || firstCell(brick, axis) == (bricksAlong(axis) - 1) * CELLS) {
                return false;
            }
        }
        return true;
    }

    public Vector3f toGrid(Vector3f point) {
        return point.sub(corner).mul(cellsPerUnit);
    }

    public Vector3f toObject(Vector3f point) {
        return point.div(cellsPerUnit).add(corner);
    }

    /** The object-space box of the lattice without its outer layer of bricks. */
    public Bounds innerBounds() {
        Vector3f min = toObject(new Vector3f(CELLS));
        Vector3f max = toObject(new Vector3f(bricksX - 1, bricksY - 1, bricksZ - 1).mul(CELLS));
        return new Bounds(min.x, min.y, min.z, max.x, max.y, max.z);
    }
}
