package org.niftrace.visibility.internal.splats;

import org.niftrace.core.internal.Scalars;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.LocalView;

/** The views that a network is trained on, and how any other is put in their terms. */
final class Viewing {
    static final int PICTURE_SIDE = 1024;
    static final double FOV = 60;

    /** In radii: the distances at which the diagonal covers 90 % and 5 % of the picture. */
    static final double NEAREST = 1 / (StrictMath.tan(Math.toRadians(FOV / 2)) * 0.9);

    static final double FARTHEST = NEAREST * 0.9 / 0.05;
    static final float FOCAL_LENGTH = (float) (PICTURE_SIDE / 2.0 / StrictMath.tan(Math.toRadians(FOV / 2)));

    /** An object may look this many times as large as in the nearest view, and still be culled. */
    private static final float MOST_MAGNIFIED = 1.5f;

    private static final float LEAST_NEARNESS = (float) Math.sqrt(NEAREST / FARTHEST);

    private Viewing() {}

    /** False for an eye among the splats, or one that sees them too large for the training to say much. */
    static boolean covers(LocalView localView, Gaussians gaussians) {
        float distance = localView.eye().length();
        return distance > gaussians.radius() && distance * MOST_MAGNIFIED > nearestOf(localView, gaussians);
    }

    /** Whether they look at most a quarter as large as in the nearest view. */
    static boolean isSmall(LocalView localView, Gaussians gaussians) {
        return localView.eye().length() > 4 * nearestOf(localView, gaussians);
    }

    /** The distance at which they look as large as in the nearest view: the correction for field of view and scale. */
    private static float nearestOf(LocalView localView, Gaussians gaussians) {
        return (float) NEAREST * gaussians.radius() * localView.focalLength() / FOCAL_LENGTH;
    }

    /** Writes seven inputs: the direction to a Gaussian, how near it is, and the camera's axis. */
    static void write(LocalView localView, Gaussians gaussians, int gaussian, float[] inputs, int first) {
        float x = gaussians.values[Gaussians.SIZE * gaussian] - localView.eye().x();
        float y = gaussians.values[Gaussians.SIZE * gaussian + 1]
                - localView.eye().y();
        float z = gaussians.values[Gaussians.SIZE * gaussian + 2]
                - localView.eye().z();
        float perDistance = 1 / Scalars.length(x, y, z);
        float nearness = Scalars.sqrt(nearestOf(localView, gaussians) * perDistance);
        inputs[first] = x * perDistance;
        inputs[first + 1] = y * perDistance;
        inputs[first + 2] = z * perDistance;
        inputs[first + 3] = 3 * (nearness > LEAST_NEARNESS ? nearness : LEAST_NEARNESS) - 1.5f;
        inputs[first + 4] = localView.forward().x();
        inputs[first + 5] = localView.forward().y();
        inputs[first + 6] = localView.forward().z();
    }

    /** What is added to the logits, given those inputs. A near object covers more pixels, so its errors weigh more. */
    static float marginOf(float[] inputs) {
        return 0.5f * (inputs[3] - 0.75f);
    }
}
