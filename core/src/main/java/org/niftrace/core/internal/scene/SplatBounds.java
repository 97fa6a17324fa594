package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** A splat capture's bounds without outliers. Captures tend to have a few splats far from all others. */
public final class SplatBounds {
    /** The fraction of the splats that is left out beyond each side of the box. */
    private static final double OUTLIER_FRACTION = 0.001;

    private SplatBounds() {}

    public static Bounds of(Splats splats) {
        return of(splats, IntStream.range(0, splats.count()).toArray(), splats.bounds());
    }

    /** As for a capture that has only the chosen splats, of which there must be some. */
    static Bounds of(Splats splats, IntPredicate isChosen) {
        int[] chosen = IntStream.range(0, splats.count()).filter(isChosen).toArray();
        Ellipsoid ellipsoid = new Ellipsoid();
        Bounds whole = Bounds.EMPTY;
        for (int splat : chosen) {
            ellipsoid.set(splats, splat);
            whole = whole.union(ellipsoid.bounds());
        }
        return of(splats, chosen, whole);
    }

    private static Bounds of(Splats splats, int[] chosen, Bounds whole) {
        int outliers = (int) (OUTLIER_FRACTION * chosen.length);
        if (outliers == 0) {
            // With few splats, each may be large, and their centres say little about the extent.
            return whole;
        }
        double[] sides = new double[6];
        float[] coordinates = new float[chosen.length];
        for (int axis = 0; axis < 3; axis++) {
            for (int place = 0; place < chosen.length; place++) {
                coordinates[place] = splats.position(chosen[place], axis);
            }
            Arrays.sort(coordinates);
            sides[axis] = coordinates[outliers];
            sides[axis + 3] = coordinates[coordinates.length - 1 - outliers];
        }
        return new Bounds(sides[0], sides[1], sides[2], sides[3], sides[4], sides[5])
                .grown(OUTLIER_FRACTION * whole.diagonal());
    }
}
