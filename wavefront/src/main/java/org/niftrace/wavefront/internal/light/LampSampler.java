package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples {@link Lamps}, and finds those that a ray passes through. For a point, a sample's radiance is an irradiance. */
public final class LampSampler implements LightSampler {
    private static final float MIN_DISTANCE = 1e-15f;

    /** Takes the radiance and the distance of a lamp that a ray meets, and the pdf with which its origin would have sampled that direction. */
    public interface Finder {
        void found(Vector3f radiance, float distance, float pdf);
    }

    private final Lamps lamps;
    private final LightTreeWalker walker;
    private final int[] chosen = new int[Lanes.COUNT];
    private final Lanes3 position = new Lanes3();
    private final Lanes3 origin = new Lanes3();
    private final Basis basis = new Basis();
    private final Vector3f direction = new Vector3f();
    private final Vector3f radiance = new Vector3f();
    private final Vector3f scaledOrigin = new Vector3f();

    public LampSampler(Lamps lamps) {
        this.lamps = lamps;
        walker = new LightTreeWalker(lamps.tree());
    }

    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        for (int lane = 0; lane < receivers.count; lane++) {
            chosen[lane] = walker.choose(receivers, lane, draws.choice.get(lane));
            sample.pdf.set(lane, walker.probability);
            position.set(lane, lamps.all().get(chosen[lane]).position());
        }
        receivers.originTowards(position.sub(receivers.position, origin), origin);
        position.sub(origin, sample.direction).length(sample.distance);
        for (int lane = 0; lane < receivers.count; lane++) {
            aimAt(lamps.all().get(chosen[lane]), lane, draws, sample);
        }
        sample.distance.mul(LightSample.SHADOW_REACH);
    }

    /** Finds the lamps that a ray enters beyond a distance. It leaves a receiver as in {@link LightTreeWalker#moveTo}. */
    public void findAlong(Ray ray, float from, Vector3f receiver, Vector3f normal, Finder finder) {
        walker.moveTo(receiver, normal);
        ray.origin.mul(lamps.tree().scale, scaledOrigin);
        findUnder(LightTree.ROOT, ray, from, finder);
    }

    private void aimAt(Lamp lamp, int lane, LightDraws draws, LightSample sample) {
        float distance = Math.max(sample.distance.get(lane), MIN_DISTANCE);
        lamp.irradiance(sample.direction.get(lane, direction).div(distance), distance, radiance);
        float sine = lamp.sineFrom(distance);
        if (sine > 0) {
            float versine = Lamp.versine(sine);
            float drop = draws.u.get(lane) * versine;
            float sideways = Scalars.sqrt(drop * (2 - drop));
            basis.around(direction)
                    .toWorld(Directions.ring(sideways, 1 - drop, draws.v.get(lane), direction), direction);
            distance *= 1 - drop - Scalars.sqrt(Math.max(0, sine * sine - sideways * sideways));
            radiance.div(Scalars.PI * sine * sine);
            sample.pdf.set(lane, sample.pdf.get(lane) / (2 * Scalars.PI * versine));
        }
        sample.direction.set(lane, direction);
        sample.radiance.set(lane, radiance);
        sample.distance.set(lane, distance);
        sample.canBeHit.set(lane, sine > 0 ? 1 : 0);
    }

    private void findUnder(int number, Ray ray, float from, Finder finder) {
        LightNode node = lamps.tree().nodes[number];
        if (!node.isCrossedBy(scaledOrigin, ray.direction)) {
            return;
        }
        if (node.child() >= 0) {
            findUnder(node.child(), ray, from, finder);
            findUnder(node.child() + 1, ray, from, finder);
            return;
        }
        Lamp lamp = lamps.all().get(~node.child());
        float distance = lamp.position().sub(ray.origin, direction).length();
        float sine = lamp.sineFrom(distance);
        float sidewaysSquare =
                direction.div(distance).cross(ray.direction, radiance).lengthSquared();
        float entry = distance * (direction.dot(ray.direction) - Scalars.sqrt(sine * sine - sidewaysSquare));
        if (sine > 0 && entry > from && entry <= ray.maxDistance) {
            finder.found(
                    lamp.irradiance(direction, distance, radiance).div(Scalars.PI * sine * sine),
                    entry,
                    walker.probabilityOf(~node.child()) / (2 * Scalars.PI * Lamp.versine(sine)));
        }
    }
}
