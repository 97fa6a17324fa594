package org.niftrace.wavefront.internal.material;

import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Any material, through the scalar {@link Bsdf}, lane by lane. */
final class GeneralBsdfLanes implements BsdfLanes {
    private static final LayerFactors UNTEXTURED = new LayerFactors();

    private final boolean transmissive;

    /** Until {@link #scatter}, their coat normals and tangents are in render space, or zero if the surface has none. */
    private final BsdfInputs[] inputs =
            Stream.generate(BsdfInputs::new).limit(Lanes.COUNT).toArray(BsdfInputs[]::new);

    private final Bsdf bsdf = new Bsdf();
    private final Basis basis = new Basis();
    private final Vector3f direction = new Vector3f();
    private final Vector3f value = new Vector3f();

    GeneralBsdfLanes(boolean transmissive) {
        this.transmissive = transmissive;
    }

    @Override
    public boolean isTransmissive() {
        return transmissive;
    }

    @Override
    public void set(int lane, Material material, Vector3f factors) {
        BsdfInputs point = inputs[lane];
        point.material = material;
        point.factors.set(factors);
        point.layers.set(UNTEXTURED);
        point.relativeIor = material.ior();
        point.coatNormal.zero();
        point.tangent.zero();
    }

    @Override
    public void set(int lane, Surface surface) {
        set(lane, surface.material, surface.factors);
        BsdfInputs point = inputs[lane];
        point.relativeIor = surface.relativeIor;
        if (LayerFactors.isLayered(surface.material)) {
            point.layers.set(surface.layers);
            point.coatNormal.set(surface.coatNormal);
            point.tangent.set(surface.tangent);
        }
    }

    @Override
    public void scatter(SurfaceLanes surfaces, Scattering scattering) {
        Lanes3 faceNormals = surfaces.localFaceNormals();
        for (int lane = 0; lane < surfaces.count; lane++) {
            BsdfInputs point = inputs[lane];
            surfaces.color.get(lane, point.baseColor);
            scattering.outgoing.get(lane, point.outgoing);
            faceNormals.get(lane, point.faceNormal);
            point.front = surfaces.side.get(lane) > 0;
            point.regularized = scattering.blurred.get(lane) > 0;
            localizeLayers(point, surfaces, lane);
            bsdf.set(point);
            scattering.lightPdf.set(lane, bsdf.evaluate(scattering.toLight.get(lane, direction), value));
            scattering.lightValue.set(lane, value);
            if (point.regularized) {
                point.regularized = false;
                bsdf.set(point);
            }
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

    private void localizeLayers(BsdfInputs point, SurfaceLanes surfaces, int lane) {
        if (point.coatNormal.lengthSquared() == 0) {
            point.coatNormal.z = 1;
            return;
        }
        basis.around(surfaces.normal.get(lane, direction));
        basis.toLocal(point.tangent, point.tangent);
        basis.toLocal(point.coatNormal, point.coatNormal).mul(Math.copySign(1, point.coatNormal.dot(point.faceNormal)));
    }
}
