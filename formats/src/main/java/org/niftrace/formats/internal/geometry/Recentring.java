package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.floats.FloatArrays;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.SceneObject;

/**
 * Keeps the shape of a mesh that lies far from the origin, as surveys do. It remembers what rounding each coordinate to
 * a float loses, and where that matters, moves the mesh to the origin and gives the loss back.
 */
public final class Recentring {
    /** A mesh this many of its sizes away has lost 8 of a float's 24 bits. */
    private static final double FAR = 256;

    /** Stays empty for a file of floats. */
    private float[] losses = {};

    private final Vector3d origin = new Vector3d();

    /** Returns the float to store at {@code index} of the positions, which have three values a vertex. */
    public float round(int index, double coordinate) {
        float rounded = (float) coordinate;
        if (rounded != coordinate && Float.isFinite(rounded)) {
            losses = FloatArrays.grow(losses, index + 1);
            losses[index] = (float) (coordinate - rounded);
        }
        return rounded;
    }

    /** Moves the positions in place, if they are far away and were rounded. */
    public void apply(float[] positions) {
        if (losses.length == 0) {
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
                double loss = index < losses.length ? losses[index] : 0;
                positions[index] = (float) (positions[index] - origin.get(index % 3) + loss);
            }
        }
        losses = new float[0];
    }

    /** The object of those positions, back where the file has it. */
    public Instance place(SceneObject object) {
        return Instance.of(object, new Matrix4d().translate(origin));
    }
}
