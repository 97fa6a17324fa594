package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.floats.FloatArrays;
import java.util.Arrays;
import java.util.Optional;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.SceneObject;

/**
 * Preserves the precision of a mesh far from the origin, such as a survey. It records each coordinate's rounding error
 * as a float and, where that matters, moves the mesh to the origin and adds the errors back.
 */
public final class Recentring {
    /** A mesh this many times its own size from the origin has lost 8 of a float's 24 bits. */
    private static final double FAR = 256;

    /** The same for most of a mesh's points, which may be one fine detail of an ordinary mesh, and for a file of floats. */
    private static final double VERY_FAR = 16 * FAR;

    private static final int MAX_SAMPLES = 4096;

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

    /** Moves the positions in place if they are far away, and tells whether it did. That helps a file of floats too, since rays need finer steps than vertices. */
    public boolean apply(float[] positions) {
        // A single point has no detail to lose.
        if (positions.length <= 3) {
            return false;
        }
        Optional<Bounds> far = Optional.of(positions)
                .filter(rounded -> roundingErrors.length > 0)
                .map(Recentring::boundsOf)
                .filter(Recentring::isFar)
                .or(() -> Optional.of(bulkOf(positions))
                        .filter(bulk -> bulk.diagonal() > 0 && bulk.center().length() > VERY_FAR * bulk.diagonal()));
        far.ifPresent(bounds -> {
            origin.set(bounds.center());
            for (int index = 0; index < positions.length; index++) {
                double error = index < roundingErrors.length ? roundingErrors[index] : 0;
                positions[index] = (float) (positions[index] - origin.get(index % 3) + error);
            }
        });
        roundingErrors = new float[0];
        return far.isPresent();
    }

    /** Whether floats would lose much of the detail of something in this box. */
    public static boolean isFar(Bounds bounds) {
        return bounds.center().length() > FAR * bounds.diagonal();
    }

    private static Bounds boundsOf(float[] positions) {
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
        return new Bounds(min.x, min.y, min.z, max.x, max.y, max.z);
    }

    /** The box around most points. Scanners put failed points at the origin, which a box around all would reach. */
    private static Bounds bulkOf(float[] positions) {
        int count = positions.length / 3;
        double[] sides = new double[6];
        int samples = Math.min(count, MAX_SAMPLES);
        int strays = Math.min(1 + samples / 10, samples / 4);
        for (int axis = 0; axis < 3; axis++) {
            float[] sorted = new float[samples];
            for (int sample = 0; sample < samples; sample++) {
                sorted[sample] = positions[3 * (int) ((long) sample * count / samples) + axis];
            }
            Arrays.sort(sorted);
            sides[axis] = sorted[strays];
            sides[axis + 3] = sorted[samples - 1 - strays];
        }
        return new Bounds(sides[0], sides[1], sides[2], sides[3], sides[4], sides[5]);
    }

    /** The point of the file's space that the positions are now measured from. */
    public Vector3dc origin() {
        return origin;
    }

    /** An instance that puts the recentred object back at its position in the file. */
    public Instance place(SceneObject object) {
        return Instance.of(object, new Matrix4d().translate(origin));
    }
}
