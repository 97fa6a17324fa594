package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;

/** A direction towards a light for each surface of a block. It is reused. */
public final class LightSample {
    /** A shadow ray stops this share short of its light, which covers the rounding of its direction. */
    static final float SHADOW_REACH = 1 - 1e-4f;

    /** The most lights that one choice weighs against each other. */
    static final int CANDIDATES = 8;

    /** Unit vectors. */
    public final Lanes3 direction = new Lanes3();

    public final Lanes3 radiance = new Lanes3();

    /** How far a shadow ray has to be clear. */
    public final Lanes distance = new Lanes();

    /** Per solid angle, times the probability of choosing this light. Not above 0 where there is no sample. */
    public final Lanes pdf = new Lanes();

    /** 0 for a delta light, which no BSDF sample can hit, and otherwise 1. */
    public final Lanes canBeHit = new Lanes();

    /** Takes another's samples in the lanes where {@code first > second}. */
    void takeWhere(Lanes first, Lanes second, LightSample other) {
        direction.select(first, second, other.direction, direction);
        radiance.select(first, second, other.radiance, radiance);
        distance.select(first, second, other.distance, distance);
        pdf.select(first, second, other.pdf, pdf);
        canBeHit.select(first, second, other.canBeHit, canBeHit);
    }
}
