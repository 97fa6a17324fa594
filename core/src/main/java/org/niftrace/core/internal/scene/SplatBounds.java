package org.niftrace.core.internal.scene;

import java.util.Arrays;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** A splat capture's bounds without outliers. Captures tend to have a few splats far from all others. */
public final class SplatBounds {
    /** The fraction of the splats that is left out beyond each side of the box. */
    private static final double OUTLIER_FRACTION = 0.001;

    private SplatBounds() {}

    public static Bounds of(Splats splats) {
        double[] sides = new double[6];
        float[] coordinates = new float[splats.count()];
        int outliers = (int) (OUTLIER_FRACTION * splats.count());
        for (int axis = 0; axis < 3; axis++) {
            for (int splat = 0; splat < coordinates.length; splat++) {
                coordinates[splat] = splats.position(splat, axis);
            }
            Arrays.sort(coordinates);
            sides[axis] = coordinates[outliers];
            sides[axis + 3] = coordinates[coordinates.length - 1 - outliers];
        }
        // With few splats, each may be large, and their centres say little about the extent.
        return outliers == 0
                ? splats.bounds()
                : new Bounds(sides[0], sides[1], sides[2], sides[3], sides[4], sides[5])
                        .grown(OUTLIER_FRACTION * splats.bounds().diagonal());
    }
}
