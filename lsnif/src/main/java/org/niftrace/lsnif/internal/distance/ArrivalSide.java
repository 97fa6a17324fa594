package org.niftrace.lsnif.internal.distance;

import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.ray.Directions;

/**
 * Finds which side of a distance grid a point is on from the path that reached it. Where a floor meets a scanned wall,
 * the grid alone may put a floor point behind the wall and let daylight in. One thread's scratch memory.
 */
public final class ArrivalSide {
    /** In cells: the path is retraced in up to STEPS steps of length STEP, until it is CLEAR away from the surface. */
    static final float STEP = 0.5f;

    static final int STEPS = 6;
    static final float CLEAR = DistanceMarcher.OWN_SURFACE;

    private final Vector3f point = new Vector3f();

    /** Moves to an object-space point, and returns whether the grid alone cannot tell its side. */
    public boolean isAmbiguous(DistanceGrid grid, Vector3fc position) {
        grid.lattice.toGrid(point.set(position));
        return grid.lattice.holds(point) && Math.abs(grid.distanceAt(point.x, point.y, point.z)) < CLEAR;
    }

    /**
     * The side of the point last given to {@link #isAmbiguous}, for {@link DistanceMarcher#march}.
     *
     * @param segment from the path's previous point to this one; it is changed
     * @param earlierSide the side on which the path last left this surface; used if the segment grazes the surface
     */
    public byte from(DistanceGrid grid, Vector3f segment, byte earlierSide) {
        float steps = Math.min(STEPS, segment.length() * grid.lattice.cellsPerUnit() / STEP);
        Directions.normalize(segment);
        float clearest = 0;
        for (int step = 1; step <= steps && Math.abs(clearest) < CLEAR; step++) {
            // The lattice's outer bricks are wider than all steps together.
            float distance = grid.distanceOrSideAt(point.fma(-STEP, segment));
            if (Float.isNaN(distance)) {
                break;
            }
            clearest = Math.abs(distance) > Math.abs(clearest) ? distance : clearest;
        }
        return Math.abs(clearest) < CLEAR && earlierSide != DistanceMarcher.UNKNOWN_SIDE
                ? earlierSide
                : (byte) Math.signum(clearest);
    }
}
