package org.niftrace.wavefront.internal.light;

import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples {@link PunctualLights}. A sample's radiance is an irradiance, and its pdf the probability of the choice. */
final class PunctualLightSampler implements LightSampler {
    private static final Lanes MIN_DISTANCE = Lanes.of(1e-15f);
    private static final Lanes INFINITY = Lanes.of(Float.POSITIVE_INFINITY);

    /** Fills up groups that lack a candidate. */
    private static final PunctualLights.Source DARK =
            new PunctualLights.Source(null, new Vector3f(0, 0, 1), Rgb.BLACK, Float.POSITIVE_INFINITY, 0, 1);

    private final PunctualLights lights;
    private final int candidates;
    private final Lanes[] runningTotals;
    private final int[] groupOfLane = new int[Lanes.COUNT];

    // The source that each lane looks at.
    private final Lanes directional = new Lanes();
    private final Lanes3 position = new Lanes3();
    private final Lanes3 againstAxis = new Lanes3();
    private final Lanes3 strength = new Lanes3();
    private final Lanes range = new Lanes();
    private final Lanes coneScale = new Lanes();
    private final Lanes coneOffset = new Lanes();

    private final Lanes falloff = new Lanes();
    private final Lanes chosen = new Lanes();
    private final Lanes first = new Lanes();
    private final Lanes second = new Lanes();
    private final Vector3f scratch = new Vector3f();

    PunctualLightSampler(PunctualLights lights) {
        this.lights = lights;
        candidates = Scalars.ceilDiv(lights.sources.length, lights.groups);
        runningTotals = Stream.generate(Lanes::new).limit(candidates).toArray(Lanes[]::new);
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            load(lane, 0, 0);
        }
    }

    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, int[] lanes, int count, LightSample sample) {
        sample.canBeHit.set(Lanes.ZERO);
        if (lights.sources.length == 1) {
            sample.pdf.select(aimAt(receivers, sample), Lanes.ZERO, Lanes.ONE, Lanes.ZERO);
            return;
        }
        for (int index = 0; index < count; index++) {
            groupOfLane[lanes[index]] = Math.min((int) (draws.u.get(lanes[index]) * lights.groups), lights.groups - 1);
        }
        Lanes total = Lanes.ZERO;
        for (int candidate = 0; candidate < candidates; candidate++) {
            for (int index = 0; index < count; index++) {
                load(lanes[index], groupOfLane[lanes[index]], candidate);
            }
            total = total.add(aimAt(receivers, sample), runningTotals[candidate]);
        }
        Lanes target = draws.v.mul(total, first);
        chosen.set(Lanes.ZERO);
        for (int candidate = 0; candidate < candidates - 1; candidate++) {
            chosen.add(second.select(runningTotals[candidate], target, Lanes.ZERO, Lanes.ONE));
        }
        for (int index = 0; index < count; index++) {
            load(lanes[index], groupOfLane[lanes[index]], (int) chosen.get(lanes[index]));
        }
        aimAt(receivers, sample).div(total, sample.pdf).mul(1f / lights.groups);
    }

    private void load(int lane, int group, int candidate) {
        int number = group + candidate * lights.groups;
        PunctualLights.Source source = number < lights.sources.length ? lights.sources[number] : DARK;
        Vector3f place = source.position();
        directional.set(lane, place == null ? 1 : 0);
        position.set(lane, place == null ? source.axis() : place);
        againstAxis.set(lane, source.axis().negate(scratch));
        strength.set(
                lane,
                scratch.set(
                        source.strength().red(),
                        source.strength().green(),
                        source.strength().blue()));
        range.set(lane, source.range());
        coneScale.set(lane, source.coneScale());
        coneOffset.set(lane, source.coneOffset());
    }

    /** Sets the samples' directions, distances and radiance, and returns each light's weight among its group. */
    private Lanes aimAt(SurfaceLanes receivers, LightSample sample) {
        Lanes3 direction = position.sub(receivers.position, sample.direction);
        position.sub(receivers.originTowards(direction, direction), direction);
        Lanes distance = direction.length(sample.distance).max(MIN_DISTANCE);
        direction.mul(Lanes.ONE.div(distance, first));

        Lanes cone = againstAxis
                .dot(direction, first)
                .mulAdd(coneScale, coneOffset, first)
                .max(Lanes.ZERO)
                .min(Lanes.ONE);
        Lanes window = distance.div(range, falloff)
                .mul(falloff)
                .mul(falloff)
                .oneMinus(falloff)
                .max(Lanes.ZERO);
        window.mul(cone).mul(cone).div(distance.mul(distance, second));

        falloff.select(directional, Lanes.ZERO, Lanes.ONE, falloff);
        direction.select(directional, Lanes.ZERO, againstAxis, direction);
        distance.mul(LightSample.SHADOW_REACH).select(directional, Lanes.ZERO, INFINITY, distance);
        Lanes weight = strength.mul(falloff, sample.radiance).largest(first);
        return receivers.transmissive
                ? weight
                : weight.mul(receivers.normal.dot(direction, second).max(Lanes.ZERO));
    }
}
