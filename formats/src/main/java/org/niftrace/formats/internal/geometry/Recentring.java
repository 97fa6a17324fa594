package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.floats.FloatArrays;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.SceneObject;

/**
 * Preserves the precision of a mesh far from the origin, such as a survey. It records each coordinate's rounding error
 * as a float and, where that matters, moves the mesh to the origin and adds the errors back.
 */
public final class Recentring {
    /** A mesh this many times its own size from the origin has lost 8 of a float's 24 bits. */
    private static final double FAR = 256;

    /** Stays empty for a file of floats. */
    private float[] roundingErrors = {};

    private final Vector3d origin = new Vector3d();

    /** Returns the float to store at {@code index} of the positions, which have three values a vertex. */
    public float round(int index, double coordinate) {
        float rounded = (float) coordinate;
        if (rounded != coordinate && Float.isFinite(rounded)) {
            roundingErrors = FloatArrays.grow(roundingErrors, index + 1);
            roundingErrors[index] = (float) (coordinate - rounded);
        }
        return rounded;
    }

    /** Moves the positions in place, if they are far away and were rounded. */
    public void apply(float[] positions) {
        if (roundingErrors.length == 0) {
            return;
        }
        Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
        Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
        Vector3d point = new Vector3d();
        for (int start = 0; start < positions.length; start += 3) {
            if (point.set(positions[start], positions[start + 1], positions[start + 2])
                    .isFinite()) {
                min.min(point);
                max.max(point);
            }
        }
        Vector3d center = min.lerp(max, 0.5, new Vector3d());
        if (center.length() > FAR * min.distance(max)) {
            origin.set(center);
            for (int index = 0; index < positions.length; index++) {
                double error = index < roundingErrors.length ? roundingErrors[index] : 0;
                positions[index] = (float) (positions[index] - origin.get(index % 3) + error);
            }
        }
        roundingErrors = new float[0];
    }

    /** An instance that puts the recentred object back at its position in the file. */
    public Instance place(SceneObject object) {
        return Instance.of(object, new Matrix4d().translate(origin));
    }
}
