package org.niftrace.core.internal.scene;

import java.util.function.IntToDoubleFunction;
import org.joml.Matrix3f;
import org.joml.Quaternionf;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** The part of a splat that is opaque enough to count. It is reused. */
public final class Ellipsoid {
    /** As in all viewers, a splat ends where it is more transparent than this, and never stops more than that. */
    public static final float LEAST_ALPHA = 1f / 255;

    public static final float MOST_ALPHA = 0.99f;

    private static final double LEAST_LOG_SCALE = -30;

    public final Vector3f center = new Vector3f();
    public final Matrix3f rotation = new Matrix3f();

    /** The standard deviations along its own axes. */
    public final Vector3f scale = new Vector3f();

    /** The square of how many standard deviations it reaches. It stands for the opacity too. */
    public float reachSquared;

    private final Quaternionf turn = new Quaternionf();

    /** The opacity at the square of a number of standard deviations that is within the reach. */
    public static float alphaAt(float distanceSquared, float reachSquared) {
        float alpha = LEAST_ALPHA * Scalars.exp(0.5f * (reachSquared - distanceSquared));
        return alpha < MOST_ALPHA ? alpha : MOST_ALPHA;
    }

    /** Returns false for a splat that never shows. */
    public boolean set(Splats splats, int splat) {
        return set(at -> SplatRecord.valueOf(splats, splat, at));
    }

    boolean set(IntToDoubleFunction valueAt) {
        for (int axis = 0; axis < 3; axis++) {
            center.setComponent(axis, (float) valueAt.applyAsDouble(SplatRecord.POSITION + axis));
            scale.setComponent(axis, (float)
                    StrictMath.exp(Math.max(LEAST_LOG_SCALE, valueAt.applyAsDouble(SplatRecord.LOG_SCALE + axis))));
        }
        int w = SplatRecord.ROTATION;
        turn.set(
                (float) valueAt.applyAsDouble(w + 1),
                (float) valueAt.applyAsDouble(w + 2),
                (float) valueAt.applyAsDouble(w + 3),
                (float) valueAt.applyAsDouble(w));
        rotation.rotation(turn.normalize());
        double opacity = 1 / (1 + StrictMath.exp(-valueAt.applyAsDouble(SplatRecord.OPACITY_LOGIT)));
        reachSquared = (float) Math.max(0, 2 * StrictMath.log(opacity / LEAST_ALPHA));
        return reachSquared > 0;
    }

    public float covariance(int first, int second) {
        float sum = 0;
        for (int own = 0; own < 3; own++) {
            sum += rotation.get(own, first) * rotation.get(own, second) * scale.get(own) * scale.get(own);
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
