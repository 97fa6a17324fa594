package org.niftrace.wavefront.internal.guiding;

import java.util.Arrays;
import java.util.List;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;

/** A coarse grid over the points that paths visit. A point outside belongs to the nearest cell. */
public record CellGrid(Vector3f corner, Vector3f cellsPerUnit) {
    static final int SIDE = 12;
    static final int CELLS = SIDE * SIDE * SIDE;

    /** The share of the points at each end of an axis that may lie outside, such as those on a ground seen through a window. */
    private static final double OUTLIERS = 0.03;

    /** There must be some points. */
    static CellGrid around(List<Vector3f> points) {
        CellGrid grid = new CellGrid(new Vector3f(), new Vector3f());
        int step = Scalars.ceilDiv(points.size(), 1024);
        for (int axis = 0; axis < 3; axis++) {
            float[] places = new float[Scalars.ceilDiv(points.size(), step)];
            for (int index = 0; index < places.length; index++) {
                places[index] = points.get(index * step).get(axis);
            }
            Arrays.sort(places);
            int skipped = (int) (OUTLIERS * places.length);
            float cells = SIDE / (places[places.length - 1 - skipped] - places[skipped]);
            grid.corner.setComponent(axis, places[skipped]);
            grid.cellsPerUnit.setComponent(axis, Float.isFinite(cells) ? cells : 0);
        }
        return grid;
    }

    /** Walls lie on the grid's sides, so it reaches a little past them. */
    boolean contains(Vector3f point) {
        return cellsOutside(point) < 0.1f;
    }

    /** How far a ray from inside goes before it leaves. */
    float exitDistance(Vector3f origin, Vector3f direction) {
        float exit = Float.MAX_VALUE;
        for (int axis = 0; axis < 3; axis++) {
            float speed = direction.get(axis) * cellsPerUnit.get(axis);
            float cells = (speed > 0 ? SIDE : 0) - (origin.get(axis) - corner.get(axis)) * cellsPerUnit.get(axis);
            exit = speed != 0 ? Math.min(exit, cells / speed) : exit;
        }
        return exit < Float.MAX_VALUE ? Math.max(exit, 0) : 0;
    }

    int cellOf(Vector3f point) {
        return cellOf(point.x, point.y, point.z);
    }

    int cellOf(float x, float y, float z) {
        return (index((z - corner.z) * cellsPerUnit.z) * SIDE + index((y - corner.y) * cellsPerUnit.y)) * SIDE
                + index((x - corner.x) * cellsPerUnit.x);
    }

    /** Adds a part of each cell's neighbours to it, along each axis in turn. */
    static float[] blurred(float[] values) {
        float[] result = values;
        for (int step = 1; step < CELLS; step *= SIDE) {
            float[] before = result;
            result = before.clone();
            for (int cell = 0; cell < CELLS; cell++) {
                int place = cell / step % SIDE;
                result[cell] +=
                        ((place > 0 ? before[cell - step] : 0) + (place < SIDE - 1 ? before[cell + step] : 0)) / 4;
            }
        }
        return result;
    }

    private float cellsOutside(Vector3f point) {
        float x = Math.abs((point.x - corner.x) * cellsPerUnit.x - SIDE / 2f);
        float y = Math.abs((point.y - corner.y) * cellsPerUnit.y - SIDE / 2f);
        float z = Math.abs((point.z - corner.z) * cellsPerUnit.z - SIDE / 2f);
        return Math.max(x, Math.max(y, z)) - SIDE / 2f;
    }

    private static int index(float place) {
        return Scalars.clamp((int) place, 0, SIDE - 1);
    }
}
