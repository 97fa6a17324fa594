package org.niftrace.wavefront.internal.light;

import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Light;
import org.niftrace.wavefront.internal.scene.Surface;

/**
 * Point, spot and directional lights. One group of them is chosen uniformly, and then one light of it in proportion to
 * what it sends to the surface, so that the cost does not grow with their number.
 */
public final class PunctualLights implements LightSampler {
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
    private final int groups;

    PunctualLights(List<Light> lights, Vector3dc origin) {
        sources = lights.stream().map(light -> sourceOf(light, origin)).toArray(Source[]::new);
        groups = Scalars.ceilDiv(sources.length, GROUP_SIZE);
    }

    /** The sample's radiance is an irradiance, and its pdf the probability of the choice. */
    @Override
    public void sample(Surface receiver, float choice, LightDraws draws, int place, LightSample sample) {
        float u = draws.pairs.u()[place];
        float v = draws.pairs.v()[place];
        sample.canBeHit = false;
        int group = Math.min((int) (u * groups), groups - 1);
        int candidates = 0;
        float total = 0;
        for (int source = group; source < sources.length; source += groups) {
            total += aimAt(sources[source], receiver, sample);
            sample.runningTotals[candidates++] = total;
        }
        int chosen = 0;
        while (chosen < candidates - 1 && sample.runningTotals[chosen] <= v * total) {
            chosen++;
        }
        sample.pdf = aimAt(sources[group + chosen * groups], receiver, sample) / total / groups;
    }

    /** Sets the sample's direction, distance and radiance, and returns the light's weight among its group. */
    private static float aimAt(Source source, Surface receiver, LightSample sample) {
        Vector3f position = source.position();
        float falloff = 1;
        if (position == null) {
            source.axis().negate(sample.direction);
            sample.distance = Float.POSITIVE_INFINITY;
        } else {
            receiver.originTowards(position.sub(receiver.position, sample.direction), sample.origin);
            float distance =
                    Math.max(position.sub(sample.origin, sample.direction).length(), 1e-15f);
            sample.direction.mul(1 / distance);
            sample.distance = distance * LightSample.SHADOW_REACH;
            float cone =
                    Scalars.clamp(source.coneOffset() - source.axis().dot(sample.direction) * source.coneScale(), 0, 1);
            float reached = distance / source.range() * (distance / source.range());
            falloff = cone * cone * Math.max(0, 1 - reached * reached) / (distance * distance);
        }
        Rgb strength = source.strength();
        sample.radiance.set(strength.red(), strength.green(), strength.blue()).mul(falloff);
        float cosine = receiver.normal.dot(sample.direction);
        return strength.max() * falloff * (receiver.material.transmission() > 0 ? 1 : Math.max(cosine, 0));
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
