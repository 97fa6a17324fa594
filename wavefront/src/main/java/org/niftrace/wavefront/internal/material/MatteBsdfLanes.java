package org.niftrace.wavefront.internal.material;

import org.niftrace.core.internal.Scalars;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Lambert reflection alone. */
final class MatteBsdfLanes implements BsdfLanes {
    private final Lanes radius = new Lanes();

    @Override
    public void scatter(SurfaceLanes surfaces, Scattering scattering) {
        Lanes3 sampled = scattering.sampled;
        scattering.u.sqrt(radius);
        scattering.v.cosTurns(sampled.x).mul(radius);
        scattering.v.sinTurns(sampled.y).mul(radius);
        scattering.u.oneMinus(sampled.z).sqrt();
        scattering.applyGuide();
        surfaces.color.mul(cosinePdf(sampled, scattering.sampledPdf), scattering.sampledValue);
        surfaces.color.mul(cosinePdf(scattering.toLight, scattering.lightPdf), scattering.lightValue);
    }

    static Lanes cosinePdf(Lanes3 incoming, Lanes destination) {
        return incoming.z.affine(Scalars.INVERSE_PI, 0, destination).zeroUnlessPositive(destination);
    }
}
