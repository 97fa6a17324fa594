package org.niftrace.core.internal.scene;

import java.util.function.IntToDoubleFunction;
import org.joml.Matrix3f;
import org.joml.Quaternionf;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** The part of a Gaussian splat whose alpha is at least {@link #MIN_ALPHA}. Reusable. */
public final class Ellipsoid {
    /** As in other splat renderers, alpha below the minimum is dropped, and alpha is clamped to the maximum. */
    public static final float MIN_ALPHA = 1f / 255;

    public static final float MAX_ALPHA = 0.99f;

    private static final double MIN_LOG_SCALE = -30;

    public final Vector3f center = new Vector3f();
    public final Matrix3f rotation = new Matrix3f();

    /** The standard deviations along its own axes. */
    public final Vector3f scale = new Vector3f();

    /** The squared Mahalanobis distance at which alpha falls to the minimum. It determines the opacity too. */
    public float reachSquared;

    private final Quaternionf quaternion = new Quaternionf();

    /** The alpha at a squared Mahalanobis distance of at most {@code reachSquared}. */
    public static float alphaAt(float distanceSquared, float reachSquared) {
        float alpha = MIN_ALPHA * Scalars.exp(0.5f * (reachSquared - distanceSquared));
        return alpha < MAX_ALPHA ? alpha : MAX_ALPHA;
    }

    /** Returns false for a splat that never shows. */
    public boolean set(Splats splats, int splat) {
        return set(at -> SplatRecord.valueOf(splats, splat, at));
    }

    boolean set(IntToDoubleFunction valueAt) {
        for (int axis = 0; axis < 3; axis++) {
            center.setComponent(axis, (float) valueAt.applyAsDouble(SplatRecord.POSITION + axis));
            scale.setComponent(axis, (float)
                    StrictMath.exp(Math.max(MIN_LOG_SCALE, valueAt.applyAsDouble(SplatRecord.LOG_SCALE + axis))));
        }
        int w = SplatRecord.ROTATION;
        quaternion.set(
                (float) valueAt.applyAsDouble(w + 1),
                (float) valueAt.applyAsDouble(w + 2),
                (float) valueAt.applyAsDouble(w + 3),
                (float) valueAt.applyAsDouble(w));
        rotation.rotation(quaternion.normalize());
        double opacity = 1 / (1 + StrictMath.exp(-valueAt.applyAsDouble(SplatRecord.OPACITY_LOGIT)));
        reachSquared = (float) Math.max(0, 2 * StrictMath.log(opacity / MIN_ALPHA));
        return reachSquared > 0;
    }

    public float covariance(int first, int second) {
        float sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            sum += rotation.get(axis, first) * rotation.get(axis, second) * scale.get(axis) * scale.get(axis);
        }
        return sum;
    }

    public Bounds bounds() {
        double x = Math.sqrt(reachSquared * covariance(0, 0));
        double y = Math.sqrt(reachSquared * covariance(1, 1));
        double z = Math.sqrt(reachSquared * covariance(2, 2));
        return new Bounds(center.x - x, center.y - y, center.z - z, center.x + x, center.y + y, center.z + z);
    }
}
