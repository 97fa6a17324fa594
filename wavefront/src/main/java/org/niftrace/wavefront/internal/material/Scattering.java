package org.niftrace.wavefront.internal.material;

import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;

/** What is asked of a block of BSDFs, and their answers. Directions are local, with Z along the shading normal. It is reused. */
public final class Scattering {
    /** Towards the viewer. */
    public final Lanes3 outgoing = new Lanes3();

    public final Lanes3 toLight = new Lanes3();

    /** 1 where the light is to be evaluated with every lobe at least {@link Bsdf#BLURRED_ALPHA} wide, and otherwise 0. */
    public final Lanes blurred = new Lanes();

    /** The uniform numbers of {@link Bsdf#sample}. */
    public final Lanes choice = new Lanes();

    public final Lanes u = new Lanes();
    public final Lanes v = new Lanes();

    /** The answer towards the light: the BSDF times the cosine, and the pdf of sampling that direction. */
    public final Lanes3 lightValue = new Lanes3();

    public final Lanes lightPdf = new Lanes();

    /** The sampled direction, the BSDF times the cosine there, and its pdf, which is 0 if the sample has no direction. */
    public final Lanes3 sampled = new Lanes3();

    public final Lanes3 sampledValue = new Lanes3();
    public final Lanes sampledPdf = new Lanes();

    /** Whether any lane may be guided. */
    public boolean hasGuide;

    /** Where this is above 0, the guide's direction takes the place of the sampled one, and gets the BSDF's value and pdf. */
    public final Lanes guided = new Lanes();

    public final Lanes3 guideDirection = new Lanes3();

    /** Call it between sampling and evaluating. */
    void applyGuide() {
        if (hasGuide) {
            sampled.select(guided, Lanes.ZERO, guideDirection, sampled);
        }
    }
}
