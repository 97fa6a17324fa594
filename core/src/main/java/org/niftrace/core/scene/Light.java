package org.niftrace.core.scene;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/**
 * A punctual light. No ray can hit one, so it shows only in what it lights. A matte surface of albedo 1 that receives
 * the irradiance E has the radiance E / π.
 */
public sealed interface Light {
    /**
     * Shines equally in all directions.
     *
     * @param intensity the irradiance at a distance of 1, which falls with the distance's square
     * @param range where the light has faded to nothing, as in glTF; infinite for a light that obeys physics
     */
    record Point(Vector3dc position, Rgb intensity, double range) implements Light {
        public Point {
            Checks.require(position.isFinite(), "a light's position must be finite");
            Checks.require(range > 0, "a light's range must be above 0");
            position = new Vector3d(position);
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
     */
    record Directional(Vector3dc direction, Rgb irradiance) implements Light {
        public Directional {
            Checks.require(direction.isFinite() && direction.length() > 0, "a light's direction must not be zero");
            direction = new Vector3d(direction);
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
            return keys.at(frame, Blends::of);
        }
    }

    /** The light as it stands at a frame, without keys. */
    default Light at(int frame) {
        return this;
    }
}
