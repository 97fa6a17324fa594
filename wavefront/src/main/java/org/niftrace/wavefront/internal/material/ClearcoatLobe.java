package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.wavefront.internal.scene.Surface;

/**
 * A varnish over all other lobes: GGX reflection about a normal of its own, as in glTF's {@code KHR_materials_clearcoat}. Light
 * that it would send under the triangle, or under the shading normal's horizon, is mirrored back in that plane.
 */
final class ClearcoatLobe extends Lobe {
    private final Ggx ggx = new Ggx();
    private final Basis basis = new Basis();
    private final Vector3f normal = new Vector3f();
    private final Vector3f faceNormal = new Vector3f();

    /** These three are in the coat's frame. */
    private final Vector3f outgoing = new Vector3f();

    private final Vector3f local = new Vector3f();
    private final Vector3f halfVector = new Vector3f();

    private final Vector3f source = new Vector3f();
    private float factor;
    private float roughness;

    /** Returns its albedo. */
    float set(BsdfInputs inputs, Vector3f viewer, Vector3f faceNormal, Vector3f coatNormal) {
        Clearcoat coat = inputs.material.clearcoat();
        factor = coat.factor() * inputs.layers.clearcoat;
        if (factor == 0) {
            return 0;
        }
        roughness = inputs.regularize(coat.roughness() * inputs.layers.clearcoatRoughness);
        ggx.set(roughness, roughness);
        this.faceNormal.set(faceNormal);
        coatNormal
                .fma(Math.max(Surface.MIN_COSINE - coatNormal.dot(viewer), 0), viewer, normal)
                .normalize();
        basis.around(normal).toLocal(viewer, outgoing);
        return albedo(outgoing.z);
    }

    /** The share of light that passes it along a direction on either side. */
    float transmittance(Vector3f direction) {
        return 1 - albedo(Math.abs(direction.dot(normal)));
    }

    /** At a cosine to its own normal. */
    float albedo(float cosine) {
        return factor > 0 ? factor * GgxAlbedo.at(roughness, cosine, MaterialPoint.CLEARCOAT_F0) : 0;
    }

    @Override
    boolean sample(float choice, float u, float v, Vector3f incoming) {
        if (!(Ggx.reflect(outgoing, ggx.sampleVndf(outgoing, u, v, halfVector), local).z > 0)) {
            return false;
        }
        if (basis.toWorld(local, incoming).dot(faceNormal) < 0) {
            mirror(incoming, faceNormal, incoming);
        }
        incoming.z = Math.abs(incoming.z);
        return incoming.dot(faceNormal) > 0;
    }

    @Override
    float evaluate(Vector3f incoming, Vector3f value) {
        if (probability == 0 || !(incoming.z > 0 && incoming.dot(faceNormal) > 0)) {
            return 0;
        }
        // Up to four directions are mirrored to this one.
        float pdf = 0;
        for (int side = 1; side >= -1; side -= 2) {
            if (incoming.mul(1, 1, side, source).dot(faceNormal) > 0) {
                pdf += add(source, value);
                pdf += add(mirror(source, faceNormal, source), value);
            }
        }
        return probability * pdf;
    }

    private float add(Vector3f incoming, Vector3f value) {
        if (!(basis.toLocal(incoming, local).z > 0)) {
            return 0;
        }
        float grazing = Fresnel.schlickWeight(
                outgoing.dot(outgoing.add(local, halfVector).normalize()));
        float pdf = ggx.visibleDensity(outgoing, halfVector) / 4;
        float lobe =
                factor * Scalars.lerp(MaterialPoint.CLEARCOAT_F0, 1, grazing) * pdf * ggx.unshadowed(outgoing, local);
        value.add(lobe, lobe, lobe);
        return pdf;
    }
}
