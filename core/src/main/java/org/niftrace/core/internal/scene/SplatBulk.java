package org.niftrace.core.internal.scene;

import java.util.Arrays;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** Where most of a capture is. Captures tend to have a few stray splats far from all others. */
public final class SplatBulk {
    /** At each side of the box. */
    private static final double STRAY_SHARE = 0.001;

    private SplatBulk() {}

    public static Bounds of(Splats splats) {
        double[] sides = new double[6];
        float[] coordinates = new float[splats.count()];
        int strays = (int) (STRAY_SHARE * splats.count());
        for (int axis = 0; axis < 3; axis++) {
            for (int splat = 0; splat < coordinates.length; splat++) {
                coordinates[splat] = splats.position(splat, axis);
            }
            Arrays.sort(coordinates);
            sides[axis] = coordinates[strays];
            sides[axis + 3] = coordinates[coordinates.length - 1 - strays];
        }
        // A few large splats are not told by their centres.
        return strays == 0
                ? splats.bounds()
                : new Bounds(sides[0], sides[1], sides[2], sides[3], sides[4], sides[5])
                        .grown(STRAY_SHARE * splats.bounds().diagonal());
    }
}
