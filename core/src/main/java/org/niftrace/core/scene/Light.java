package org.niftrace.core.scene;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/**
 * A lamp or a sun. It blocks no light, and the camera does not see it, though mirrors do if it has a size. A matte surface of albedo 1 that receives
 * the irradiance E has the radiance E / π.
 */
public sealed interface Light {
    /**
     * Shines equally in all directions.
     *
     * @param intensity the irradiance at a distance of 1, which falls with the distance's square
     * @param range where the light has faded to nothing, as in glTF; infinite for a light that obeys physics
     * @param radius of the glowing ball, which softens shadows; 0 for a point
     */
    record Point(Vector3dc position, Rgb intensity, double range, double radius) implements Light {
        public Point {
            Checks.require(position.isFinite(), "a light's position must be finite");
            Checks.require(range > 0, "a light's range must be above 0");
            Checks.require(radius >= 0 && Double.isFinite(radius), "a light's radius must be 0 or more");
            position = new Vector3d(position);
        }

        /** Without a size. */
        public Point(Vector3dc position, Rgb intensity, double range) {
            this(position, intensity, range, 0);
        }

        public static Point of(Vector3dc position, Rgb intensity) {
            return new Point(position, intensity, Double.POSITIVE_INFINITY);
        }
    }

    /**
     * A point light that is full within the inner angle of its direction, and fades to nothing at the outer one.
     *
     * @param direction where it shines to, of any length but 0
     */
    record Spot(Point source, Vector3dc direction, double innerDegrees, double outerDegrees) implements Light {
        public Spot {
            Checks.require(direction.isFinite() && direction.length() > 0, "a light's direction must not be zero");
            Checks.require(
                    outerDegrees > 0 && outerDegrees <= 90,
                    "a spot's outer angle must be above 0 and at most 90 degrees");
            Checks.require(
                    innerDegrees >= 0 && innerDegrees <= outerDegrees,
                    "a spot's inner angle must be from 0 to its outer angle");
            direction = new Vector3d(direction);
        }
    }

    /**
     * Parallel light from infinitely far away.
     *
     * @param direction where it shines to, of any length but 0
     * @param irradiance on a surface that faces it
     * @param angle its diameter in degrees, from 0 to 180, which softens shadows; the sun's is 0.53
     */
    record Directional(Vector3dc direction, Rgb irradiance, double angle) implements Light {
        public Directional {
            Checks.require(direction.isFinite() && direction.length() > 0, "a light's direction must not be zero");
            Checks.require(angle >= 0 && angle <= 180, "a light's angle must be from 0 to 180 degrees");
            direction = new Vector3d(direction);
        }

        /** Without a size. */
        public Directional(Vector3dc direction, Rgb irradiance) {
            this(direction, irradiance, 0);
        }
    }

    /** An animated light. The keys must be of one type and not be animated. */
    record Animated(Track<Light> keys) implements Light {
        public Animated {
            Light first = keys.values().get(0);
            Checks.require(
                    !(first instanceof Animated) && keys.values().stream().allMatch(first.getClass()::isInstance),
                    "a light's keys must be of one type, and have no keys of their own");
        }

        @Override
        public Light at(int frame) {
            return at((double) frame);
        }

        @Override
        public Light at(double frame) {
            return keys.at(frame, Blends::of);
        }
    }

    /** The light as it stands at a frame, without keys. */
    default Light at(int frame) {
        return this;
    }

    /** The light as it stands between frames. */
    default Light at(double frame) {
        return this;
    }
}
