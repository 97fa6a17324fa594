package org.niftrace.lsnif.internal.distance;

import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.ray.Directions;

/**
 * Where a floor meets a scanned wall, the grid may put a point of the floor behind the wall, and daylight would reach it.
 * The path that arrived there knows better: it came from the right side. One thread's scratch memory.
 */
public final class ArrivalSide {
    /** In cells: how far back the path is followed in each of so many steps, until it is this clear of the surface. */
    static final float STEP = 0.5f;

    static final int STEPS = 6;
    static final float CLEAR = 0.3f;

    private final Vector3f point = new Vector3f();

    /** Moves to an object-space point, and returns whether the grid alone cannot tell its side. */
    public boolean isInDoubt(DistanceGrid grid, Vector3fc position) {
        grid.lattice.toGrid(point.set(position));
        return grid.lattice.holds(point) && Math.abs(grid.distanceAt(point.x, point.y, point.z)) < CLEAR;
    }

    /** The side of that point, for {@link DistanceMarcher#march}. The direction is the arriving ray's, and is changed. */
    public byte from(DistanceGrid grid, Vector3f direction) {
        Directions.normalize(direction);
        float distance = 0;
        for (int step = 0; step < STEPS && Math.abs(distance) < CLEAR; step++) {
            point.fma(-STEP, direction);
            // The lattice's outer bricks are wider than all steps together.
            float there = grid.distanceAt(point.x, point.y, point.z);
            if (Float.isNaN(there)) {
                break;
            }
            distance = there;
        }
        return (byte) Math.signum(distance);
    }
}
