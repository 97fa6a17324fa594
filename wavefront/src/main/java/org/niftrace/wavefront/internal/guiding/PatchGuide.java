package org.niftrace.wavefront.internal.guiding;

import java.util.List;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.lanes.BasisLanes;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.material.Scattering;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Aims some scattered rays at bright patches, in place of the BSDF's own samples. One thread's scratch memory. */
public final class PatchGuide {
    /** The probability of doing so, for a matte surface that faces the patches. */
    private static final float MAX_PROBABILITY = 0.2f;

    /** The probability falls where the patches give less than this share of their typical irradiance. */
    private static final float FULL_IRRADIANCE = 0.5f;

    /** Uniform numbers. The first decides whether to guide, and to which box; the second is a third coordinate in it. */
    public final Lanes choice = new Lanes();

    public final Lanes w = new Lanes();

    private final FocalBoxSampler boxes;
    private final Lanes diffuseShare = new Lanes();
    private final Lanes probability = new Lanes();
    private final Lanes3 direction = new Lanes3();
    private final Lanes scratch = new Lanes();

    public PatchGuide(List<FocalBox> patches) {
        boxes = new FocalBoxSampler(patches);
    }

    public void set(int lane, Material material) {
        diffuseShare.set(lane, (1 - material.metallic()) * (1 - material.transmission()));
    }

    /** Decides which lanes are guided, and draws their directions. */
    public void guide(SurfaceLanes surfaces, BasisLanes basis, Scattering scattering) {
        boxes.weigh(surfaces);
        boxes.total
                .affine(1 / FULL_IRRADIANCE, 0, probability)
                .min(Lanes.ONE)
                .mul(diffuseShare)
                .mul(MAX_PROBABILITY);
        probability.sub(choice, scattering.guided);
        boxes.sample(choice.div(probability), scattering.u, scattering.v, w, surfaces.count, direction);
        basis.toLocal(direction, scattering.guideDirection);
        scattering.hasGuide = true;
    }

    /** The pdf with which the guide and the BSDF together gave these directions. */
    public Lanes mixturePdf(Lanes3 sampled, Lanes bsdfPdf, Lanes destination) {
        return boxes.pdf(sampled, scratch).sub(bsdfPdf).mulAdd(probability, bsdfPdf, destination);
    }
}
