package org.niftrace.wavefront.internal.light;

import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Light;

/**
 * A directional light: a uniform disc in the sky, or a single direction.
 *
 * @param direction towards it, of length 1
 * @param radiance the irradiance if it has no size
 * @param versine one less the cosine of the angle from its centre to its rim
 * @param seenByCamera whether it is part of the sky
 */
public record Sun(Vector3f direction, Vector3f radiance, float versine, boolean seenByCamera) {
    /** A disc of fewer degrees is too small for a float's directions. */
    private static final double MIN_ANGLE = 0.02;

    static Sun of(Light.Directional light, boolean seenByCamera) {
        double radius = light.angle() < MIN_ANGLE ? 0 : Math.toRadians(light.angle() / 2);
        double sine = StrictMath.sin(radius);
        Rgb irradiance = light.irradiance();
        return new Sun(
                new Vector3f(light.direction().normalize(new Vector3d()).negate()),
                new Vector3f(irradiance.red(), irradiance.green(), irradiance.blue())
                        .div(radius > 0 ? (float) (Math.PI * sine * sine) : 1),
                (float) (1 - StrictMath.cos(radius)),
                seenByCamera);
    }

    /** Per solid angle; 1 if it has no size. */
    public float pdf() {
        return versine > 0 ? 1 / (2 * Scalars.PI * versine) : 1;
    }

    /** Whether a unit direction points into its disc. */
    public boolean covers(Vector3f given) {
        return given.distanceSquared(direction) < 2 * versine;
    }
}
