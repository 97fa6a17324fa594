package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Any material, through the scalar {@link Bsdf}, lane by lane. */
final class GeneralBsdfLanes implements BsdfLanes {
    private final Material[] materials = new Material[Lanes.COUNT];
    private final Lanes3 factors = new Lanes3();

    private final Bsdf bsdf = new Bsdf();
    private final Vector3f baseColor = new Vector3f();
    private final Vector3f direction = new Vector3f();
    private final Vector3f value = new Vector3f();

    @Override
    public boolean isTransmissive() {
        return true;
    }

    @Override
    public void set(int lane, Material material, Vector3f factors) {
        materials[lane] = material;
        this.factors.set(lane, factors);
    }

    @Override
    public void scatter(SurfaceLanes surfaces, Scattering scattering) {
        for (int lane = 0; lane < surfaces.count; lane++) {
            bsdf.set(
                    materials[lane],
                    surfaces.color.get(lane, baseColor),
                    factors.get(lane, value),
                    scattering.outgoing.get(lane, direction),
                    surfaces.side.get(lane) > 0);
            scattering.toLight.get(lane, direction);
            scattering.lightPdf.set(
                    lane,
                    scattering.blurred.get(lane) > 0
                            ? bsdf.evaluateBlurred(direction, value)
                            : bsdf.evaluate(direction, value));
            scattering.lightValue.set(lane, value);
            boolean found =
                    bsdf.sample(scattering.choice.get(lane), scattering.u.get(lane), scattering.v.get(lane), direction);
            if (scattering.hasGuide && scattering.guided.get(lane) > 0) {
                scattering.guideDirection.get(lane, direction);
                found = true;
            }
            scattering.sampled.set(lane, direction);
            scattering.sampledPdf.set(lane, found ? bsdf.evaluate(direction, value) : 0);
            scattering.sampledValue.set(lane, value);
        }
    }
}
