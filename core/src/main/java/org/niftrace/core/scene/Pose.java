package org.niftrace.core.scene;

import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.Checks;

/**
 * A scale, then a rotation, then a translation. Between two keys each number is interpolated separately, so a turn from
 * 0 to 720 degrees goes round twice.
 *
 * @param degrees the Euler angles: about X, then Y, then Z
 */
public record Pose(Vector3dc scale, Vector3dc degrees, Vector3dc translation) {
    public static final Pose IDENTITY = new Pose(new Vector3d(1), new Vector3d(), new Vector3d());

    public Pose {
        Checks.require(scale.isFinite() && degrees.isFinite() && translation.isFinite(), "a pose must be finite");
        scale = new Vector3d(scale);
        degrees = new Vector3d(degrees);
        translation = new Vector3d(translation);
    }

    /** Where a motion is at a frame. */
    public static Pose at(Track<Pose> motion, int frame) {
        return at(motion, (double) frame);
    }

    /** Where a motion is between frames. */
    public static Pose at(Track<Pose> motion, double frame) {
        return motion.at(frame, Blends::of);
    }

    public Pose withDegrees(double aboutX, double aboutY, double aboutZ) {
        return new Pose(scale, new Vector3d(aboutX, aboutY, aboutZ), translation);
    }

    public Pose withTranslation(double x, double y, double z) {
        return new Pose(scale, degrees, new Vector3d(x, y, z));
    }

    public Matrix4d matrix() {
        // Each step multiplies from the right, so the last one here is the first that a point goes through.
        Matrix4d matrix = new Matrix4d().translate(translation);
        if (degrees.length() > 0) {
            matrix.rotateZYX(Math.toRadians(degrees.z()), Math.toRadians(degrees.y()), Math.toRadians(degrees.x()));
        }
        return matrix.scale(scale);
    }
}
