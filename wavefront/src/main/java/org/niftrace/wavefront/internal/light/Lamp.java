package org.niftrace.wavefront.internal.light;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Light;

/**
 * A point or spot light in render space.
 *
 * @param coneScale with {@code coneOffset}, takes the cosine to the axis to 0 at the outer angle and 1 at the inner
 */
public record Lamp(
        Vector3f position, Vector3f axis, Rgb intensity, float range, float radius, float coneScale, float coneOffset) {
    /** A lamp that looks smaller than this, in radians, is sampled as a point. */
    private static final float MIN_SINE = 1e-4f;

    /** The light must be a point or a spot. */
    static Lamp of(Light light, Vector3dc origin) {
        if (light instanceof Light.Spot spot) {
            double outer = StrictMath.cos(Math.toRadians(spot.outerDegrees()));
            double scale = 1 / Math.max(StrictMath.cos(Math.toRadians(spot.innerDegrees())) - outer, 1e-5);
            return of(spot.source(), origin, spot.direction().normalize(new Vector3d()), scale, -outer * scale);
        }
        return of((Light.Point) light, origin, new Vector3d(0, 0, 1), 0, 1);
    }

    private static Lamp of(Light.Point point, Vector3dc origin, Vector3dc axis, double coneScale, double coneOffset) {
        return new Lamp(
                new Vector3f(point.position().sub(origin, new Vector3d())),
                new Vector3f(axis),
                point.intensity(),
                (float) point.range(),
                (float) point.radius(),
                (float) coneScale,
                (float) coneOffset);
    }

    LightBounds bounds() {
        return new LightBounds(
                new Bounds(position.x, position.y, position.z, position.x, position.y, position.z).grown(radius),
                intensity.max(),
                new Vector3d(axis).normalize(),
                coneScale == 0 ? Math.PI : 0,
                coneScale == 0 ? Math.PI / 2 : StrictMath.acos(-coneOffset / coneScale),
                false);
    }

    /** The irradiance on a surface that faces it from this distance, and sees it in this unit direction. */
    Vector3f irradiance(Vector3f direction, float distance, Vector3f destination) {
        float cone = Scalars.clamp(coneOffset - axis.dot(direction) * coneScale, 0, 1);
        float reach = distance / range;
        float nearest = Math.max(distance, radius);
        float factor = cone * cone * Math.max(0, 1 - reach * reach * reach * reach) / (nearest * nearest);
        return destination
                .set(intensity.red(), intensity.green(), intensity.blue())
                .mul(factor);
    }

    /** The sine of the angle from its centre to its rim; 0 where it counts as a point, which it does from inside too. */
    float sineFrom(float distance) {
        float sine = radius / distance;
        return sine > MIN_SINE && sine < 1 ? sine : 0;
    }

    /** One less the cosine, with the precision that small angles need. */
    static float versine(float sine) {
        return sine * sine / (1 + Scalars.sqrt(1 - sine * sine));
    }
}
