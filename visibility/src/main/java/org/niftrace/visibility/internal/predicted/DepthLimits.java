package org.niftrace.visibility.internal.predicted;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.FroxelRange;
import org.niftrace.visibility.internal.froxel.FroxelSpace;

/**
 * For each column of a cell's grid, the depth behind which the cell sees nothing. It culls what has no froxels:
 * geometry beyond the grid (the far field), and moving instances. Immutable.
 */
final class DepthLimits {
    private final FroxelSpace space;
    private final float[] limits;

    /** Asks for the far field's depths only if the cell can see out of the grid. */
    DepthLimits(CellObservation observation, FroxelGrid visible, Supplier<float[]> farDepths) {
        space = observation.space();
        Spans inGrid = new Spans(space.side);
        for (int sample = 0; sample < observation.firstSlices().length; sample++) {
            inGrid.addSlice(observation.columnOf(sample), observation.firstSlices()[sample], space);
        }
        for (int place : visible.places()) {
            inGrid.addSlice(visible.placeOf(visible.x(place), visible.y(place), 0), visible.z(place), space);
        }
        limits = swept(inGrid);
        if (IntStream.range(0, limits.length).anyMatch(column -> limits[column] >= space.far)) {
            float[] depths = farDepths.get();
            Spans beyond = new Spans(space.side);
            for (int sample = 0; sample < depths.length; sample++) {
                beyond.add(observation.columnOf(sample), depths[sample], depths[sample]);
            }
            float[] farLimits = swept(beyond);
            for (int column = 0; column < limits.length; column++) {
                limits[column] = limits[column] < space.far ? limits[column] : farLimits[column];
            }
        }
    }

    /** Whether the cell may see as deep as this in any of a range's columns. */
    boolean reaches(FroxelRange range, float depth) {
        for (int y = range.top; y <= range.bottom; y++) {
            for (int x = range.left; x <= range.right; x++) {
                if (limits[y * space.side + x] >= depth) {
                    return true;
                }
            }
        }
        return false;
    }

    /** By column, the nearest and the farthest of some depths. */
    private record Spans(float[] nearest, float[] farthest) {
        Spans(int side) {
            this(new float[side * side], new float[side * side]);
            Arrays.fill(nearest, Float.POSITIVE_INFINITY);
        }

        void addSlice(int column, int slice, FroxelSpace space) {
            add(column, space.startOf(slice), space.startOf(Math.min(space.side, slice + 1)));
        }

        void add(int column, float front, float back) {
            nearest[column] = Math.min(nearest[column], front);
            farthest[column] = Math.max(farthest[column], back);
        }
    }

    /** A maximum filter of the farthest depths. A column's radius is the parallax of its nearest occluder. */
    private float[] swept(Spans spans) {
        float[] swept = new float[spans.farthest.length];
        Arrays.fill(swept, Float.NaN);
        float[] withinReach = spans.farthest;
        for (int reach = 0; reach < space.side; ) {
            int step = Math.max(1, reach / 2);
            withinReach = widened(widened(withinReach, step, 0), 0, step);
            reach += step;
            for (int column = 0; column < swept.length; column++) {
                if (Float.isNaN(swept[column])
                        && (reach >= space.side || reach >= sweepOf(column, spans.nearest[column]))) {
                    swept[column] = withinReach[column];
                }
            }
        }
        return swept;
    }

    /** How many columns aside a line of sight from the cell to this column's far end may be at a given depth. */
    private float sweepOf(int column, float depth) {
        float slope =
                Math.max(Math.abs(space.slopeOf(column % space.side)), Math.abs(space.slopeOf(column / space.side)));
        return space.side / (2 * space.tangent) * (Scalars.sqrt(1 + slope * slope) + slope * space.pullback) / depth;
    }

    private float[] widened(float[] depths, int alongX, int alongY) {
        int last = space.side - 1;
        float[] widened = new float[depths.length];
        for (int y = 0; y <= last; y++) {
            for (int x = 0; x <= last; x++) {
                float before = depths[Math.max(0, y - alongY) * space.side + Math.max(0, x - alongX)];
                float after = depths[Math.min(last, y + alongY) * space.side + Math.min(last, x + alongX)];
                widened[y * space.side + x] = Math.max(depths[y * space.side + x], Math.max(before, after));
            }
        }
        return widened;
    }
}
