package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.lanes.BasisLanes;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples one {@link Sun}. */
final class SunSampler implements LightSampler {
    private final Sun sun;
    private final Lanes3 center = new Lanes3();
    private final Lanes3 radiance = new Lanes3();
    private final BasisLanes basis = new BasisLanes(center);
    private final Lanes pdf;
    private final Lanes infinity = Lanes.of(Float.POSITIVE_INFINITY);
    private final Lanes3 local = new Lanes3();
    private final Lanes sideways = new Lanes();

    SunSampler(Sun sun) {
        this.sun = sun;
        pdf = Lanes.of(sun.pdf());
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            center.set(lane, sun.direction());
            radiance.set(lane, sun.radiance());
        }
        basis.update();
    }

    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        if (sun.versine() > 0) {
            Lanes drop = draws.u.affine(sun.versine(), 0, local.z);
            drop.affine(-1, 2, sideways).mul(drop).sqrt();
            drop.oneMinus(local.z);
            draws.v.cosTurns(local.x).mul(sideways);
            draws.v.sinTurns(local.y).mul(sideways);
            basis.toWorld(local, sample.direction);
        } else {
            sample.direction.set(center);
        }
        sample.radiance.set(radiance);
        sample.pdf.set(pdf);
        sample.distance.set(infinity);
        sample.canBeHit.set(sun.versine() > 0 ? Lanes.ONE : Lanes.ZERO);
    }
}
