package org.niftrace.visibility.internal.splats;

import org.niftrace.core.internal.Scalars;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.LocalView;

/** The network's view-dependent inputs, which relate any view to those that it is trained on. */
final class ViewInputs {
    static final int PICTURE_SIDE = 1024;
    static final double FOV = 60;

    /** The range of training distances in object radii: the diagonal covers from 90 % to 5 % of the picture. */
    static final double NEAREST = 1 / (StrictMath.tan(Math.toRadians(FOV / 2)) * 0.9);

    static final double FARTHEST = NEAREST * 0.9 / 0.05;
    static final float FOCAL_LENGTH = (float) (PICTURE_SIDE / 2.0 / StrictMath.tan(Math.toRadians(FOV / 2)));

    /** An object may look this many times as large as in the nearest training view, and still be culled. */
    private static final float MAX_MAGNIFICATION = 1.5f;

    private static final float MIN_NEARNESS = (float) Math.sqrt(NEAREST / FARTHEST);

    private ViewInputs() {}

    /** Whether the network applies: not for an eye among the splats, nor far above the magnification of training. */
    static boolean covers(LocalView localView, Gaussians gaussians) {
        float distance = localView.eye().length();
        return distance > gaussians.radius() && distance * MAX_MAGNIFICATION > nearestOf(localView, gaussians);
    }

    /** Whether the object looks less than a quarter as large as in the nearest training view. */
    static boolean isSmall(LocalView localView, Gaussians gaussians) {
        return localView.eye().length() > 4 * nearestOf(localView, gaussians);
    }

    /** The distance at which the object looks as large as in the nearest training view, at this focal length. */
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
        inputs[first + 3] = 3 * (nearness > MIN_NEARNESS ? nearness : MIN_NEARNESS) - 1.5f;
        inputs[first + 4] = localView.forward().x();
        inputs[first + 5] = localView.forward().y();
        inputs[first + 6] = localView.forward().z();
    }

    /** A logit bias from those inputs, which keeps more of a near object, whose errors cover more pixels. */
    static float marginOf(float[] inputs) {
        return 0.5f * (inputs[3] - 0.75f);
    }
}
