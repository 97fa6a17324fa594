package org.niftrace.wavefront.internal.light;

import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Light;

/**
 * Point, spot and directional lights. One group of them is chosen uniformly, and then one light of it in proportion to
 * what it sends to the surface, so that the cost does not grow with their number.
 */
public final class PunctualLights {
    private static final int GROUP_SIZE = LightSample.CANDIDATES;

    /**
     * A light in render space.
     *
     * @param position null for a directional light
     * @param coneScale with {@code coneOffset}, takes the cosine to the axis to 0 at the outer angle and 1 at the inner
     */
    public record Source(
            @Nullable Vector3f position, Vector3f axis, Rgb strength, float range, float coneScale, float coneOffset) {}

    public final Source[] sources;
    final int groups;

    PunctualLights(List<Light> lights, Vector3dc origin) {
        sources = lights.stream().map(light -> sourceOf(light, origin)).toArray(Source[]::new);
        groups = Scalars.ceilDiv(sources.length, GROUP_SIZE);
    }

    private static Source sourceOf(Light light, Vector3dc origin) {
        if (light instanceof Light.Directional sun) {
            return new Source(null, unit(sun.direction()), sun.irradiance(), Float.POSITIVE_INFINITY, 0, 1);
        }
        if (light instanceof Light.Spot spot) {
            double outer = StrictMath.cos(Math.toRadians(spot.outerDegrees()));
            double scale = 1 / Math.max(StrictMath.cos(Math.toRadians(spot.innerDegrees())) - outer, 1e-5);
            return placed(spot.source(), origin, unit(spot.direction()), scale, -outer * scale);
        }
        return placed((Light.Point) light, origin, new Vector3f(), 0, 1);
    }

    private static Source placed(
            Light.Point point, Vector3dc origin, Vector3f axis, double coneScale, double coneOffset) {
        Vector3f position = new Vector3f(point.position().sub(origin, new Vector3d()));
        return new Source(
                position, axis, point.intensity(), (float) point.range(), (float) coneScale, (float) coneOffset);
    }

    private static Vector3f unit(Vector3dc direction) {
        return new Vector3f(direction.normalize(new Vector3d()));
    }
}
