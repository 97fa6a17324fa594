package org.niftrace.wavefront.internal.light;

import java.util.Arrays;
import java.util.List;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Gives each surface of a block one kind of light, all with equal probability, and samples it. One thread's scratch memory. */
public final class LightSelector {
    private final List<LightSampler> samplers;
    private final int[][] lanesByKind;
    private final int[] counts;
    private final Lanes kindOfLane = new Lanes();
    private final Lanes previousKind = new Lanes();
    private final LightSample ofKind = new LightSample();

    LightSelector(List<LightSampler> samplers) {
        this.samplers = samplers;
        lanesByKind = new int[samplers.size()][Lanes.COUNT];
        counts = new int[samplers.size()];
        for (int[] lanes : lanesByKind) {
            Arrays.setAll(lanes, lane -> lane);
        }
    }

    public boolean hasLights() {
        return !samplers.isEmpty();
    }

    /** There must be some light. It changes the draws. */
    public void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        int kinds = samplers.size();
        if (kinds == 1) {
            samplers.get(0).sample(receivers, draws, lanesByKind[0], receivers.count, sample);
            return;
        }
        chooseKinds(draws.choice, receivers.count);
        samplers.get(0).sample(receivers, draws, lanesByKind[0], counts[0], sample);
        for (int kind = 1; kind < kinds; kind++) {
            samplers.get(kind).sample(receivers, draws, lanesByKind[kind], counts[kind], ofKind);
            sample.takeWhere(kindOfLane, previousKind.fill(kind - 1), ofKind);
        }
        sample.pdf.mul(1f / kinds);
    }

    /** Leaves in each choice the part of its randomness that is unused. */
    private void chooseKinds(Lanes choice, int count) {
        Arrays.fill(counts, 0);
        for (int lane = 0; lane < count; lane++) {
            float scaled = choice.get(lane) * counts.length;
            int kind = Math.min((int) scaled, counts.length - 1);
            choice.set(lane, scaled - kind);
            kindOfLane.set(lane, kind);
            lanesByKind[kind][counts[kind]++] = lane;
        }
    }
}
