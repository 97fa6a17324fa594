package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;

/** A direction towards a light for each surface of a block. It is reused. */
public final class LightSample {
    /** A shadow ray stops this share short of its light, which covers the rounding of its direction. */
    static final float SHADOW_REACH = 1 - 1e-4f;

    /** A light is small if its pdf per solid angle is above this, or if it has no size. Only small lights make fireflies. */
    public static final float SMALL_LIGHT_PDF = 8;

    private static final Lanes SMALL_LIGHT_PDFS = Lanes.of(SMALL_LIGHT_PDF);

    /** Unit vectors. */
    public final Lanes3 direction = new Lanes3();

    public final Lanes3 radiance = new Lanes3();

    /** How far a shadow ray has to be clear. */
    public final Lanes distance = new Lanes();

    /** What the radiance is divided by, and MIS compares: per solid angle, times the probability of this light among its kind. Not above 0 where there is no sample. */
    public final Lanes pdf = new Lanes();

    /** 0 for a delta light, which no BSDF sample can hit, and otherwise 1. */
    public final Lanes canBeHit = new Lanes();

    /** The place of the chosen kind of light in {@link Lights}' order, if there are several. */
    public final Lanes kind = new Lanes();

    /**
     * Makes the power heuristic allow for another sampler of the same light, which has this pdf. The root of the two pdfs' squares
     * takes the place of the pdf, and the radiance makes up for that. It overwrites the other pdf.
     */
    void shareWith(Lanes otherPdf) {
        Lanes factor = otherPdf.div(pdf).mulAdd(otherPdf, Lanes.ONE, otherPdf).sqrt();
        pdf.mul(factor);
        radiance.mul(factor.invert());
    }

    /** 1 where the light is small, and otherwise 0. */
    public Lanes isSmall(Lanes destination) {
        return destination.select(pdf, SMALL_LIGHT_PDFS, Lanes.ONE, canBeHit.oneMinus(destination));
    }

    /** Takes another's samples in the lanes where {@code first > second}. */
    void takeWhere(Lanes first, Lanes second, LightSample other) {
        direction.select(first, second, other.direction, direction);
        radiance.select(first, second, other.radiance, radiance);
        distance.select(first, second, other.distance, distance);
        pdf.select(first, second, other.pdf, pdf);
        canBeHit.select(first, second, other.canBeHit, canBeHit);
    }
}
