package org.niftrace.wavefront.internal.light;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/**
 * Gives each surface of a block one light sample. It draws a candidate of each kind of light, and keeps one in proportion to what
 * it would bring, times how often that kind is visible nearby (Talbot et al. 2005, "Importance Resampling for Global
 * Illumination"). MIS weights ignore that choice, which the radiance makes up for. One thread's scratch memory.
 */
public final class LightSelector {
    private final List<LightSampler> samplers;
    private final @Nullable PortalSampler portals;
    private final LightGuide guide;
    private final int[] cells = new int[Lanes.COUNT];
    private final LightSample candidate = new LightSample();
    private final Lanes weight = new Lanes();
    private final Lanes keptWeight = new Lanes();
    private final Lanes total = new Lanes();
    private final Lanes first = new Lanes();
    private final Lanes second = new Lanes();

    public LightSelector(Lights lights, LightGuide guide) {
        this.guide = guide;
        samplers = lights.newSamplers();
        portals = guide.portals().isEmpty() ? null : new PortalSampler(guide.portals(), lights);
        if (portals != null) {
            samplers.add(portals);
        }
    }

    public boolean hasLights() {
        return !samplers.isEmpty();
    }

    public boolean hasPortals() {
        return portals != null;
    }

    /** Whether it needs {@link LightDraws#kind} and {@link LightDraws#w}. */
    public boolean needsMoreDraws() {
        return samplers.size() > 1 || hasPortals();
    }

    /** There must be some light. It changes the draws. */
    public void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        if (portals != null) {
            portals.boxes.weigh(receivers);
        }
        draw(0, receivers, draws, sample);
        if (samplers.size() == 1) {
            return;
        }
        guide.visibility().locate(receivers.position, receivers.count, cells);
        total.set(keptWeight.set(weigh(0, receivers, sample)));
        sample.kind.set(Lanes.ZERO);
        for (int kind = 1; kind < samplers.size(); kind++) {
            draw(kind, receivers, draws, candidate);
            Lanes share = weigh(kind, receivers, candidate)
                    .div(total.add(weight), first)
                    .zeroUnlessPositive(weight);
            Lanes uniform = draws.kind;
            sample.takeWhere(share, uniform, candidate);
            keptWeight.select(share, uniform, weight, keptWeight);
            sample.kind.select(share, uniform, second.fill(kind), sample.kind);
            // What is left of the number chooses again.
            uniform.sub(share, second).div(share.oneMinus(weight));
            uniform.select(share, uniform, uniform.div(share, weight), second);
        }
        sample.radiance.mul(total.div(keptWeight));
        sample.pdf.zeroUnlessPositive(keptWeight);
    }

    /** The pdf of sampling these directions through the portals, for the receivers of the last samples. */
    public Lanes portalPdf(Lanes3 direction, Lanes destination) {
        return Objects.requireNonNull(portals).boxes.pdf(direction, destination);
    }

    private void draw(int kind, SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        samplers.get(kind).sample(receivers, draws, sample);
        if (portals != null && samplers.get(kind) instanceof EnvironmentSampler) {
            sample.shareWith(portalPdf(sample.direction, first));
        }
    }

    /** What a candidate would bring to a matte surface, with the balance heuristic. */
    private Lanes weigh(int kind, SurfaceLanes receivers, LightSample sample) {
        Lanes cosine = receivers.normal.dot(sample.direction, first);
        if (receivers.transmissive) {
            cosine.abs(cosine);
        }
        sample.radiance.largest(weight).mul(cosine).zeroUnlessPositive(cosine);
        weight.div(cosine.mul(Scalars.INVERSE_PI).mulAdd(sample.canBeHit, sample.pdf, first))
                .zeroUnlessPositive(sample.pdf)
                .zeroUnlessPositive(weight);
        return guide.choosesUniformly()
                ? weight.select(weight, Lanes.ZERO, Lanes.ONE, Lanes.ZERO)
                : weight.mul(guide.visibility().of(kind, cells, receivers.count, first));
    }
}
