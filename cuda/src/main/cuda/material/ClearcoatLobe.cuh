// A varnish over all other lobes: GGX reflection about a normal of its own. Light that it would send under the
// triangle, or under the shading normal's horizon, is mirrored back in that plane.
#pragma once

#include "material/Fresnel.cuh"
#include "material/Ggx.cuh"
#include "material/GgxAlbedo.cuh"
#include "material/Lobe.cuh"
#include "wavefront/Surface.cuh"

class ClearcoatLobe : public Lobe {
public:
    // Returns its albedo.
    __device__ float set(
        const AlbedoTables& tables, float coverage, float roughness, Vec3 viewer, Vec3 face, Vec3 coatNormal) {
        factor = coverage;
        if (factor == 0) {
            return 0;
        }
        table = {tables.isotropic, roughness};
        ggx = Ggx::of(roughness, roughness);
        faceNormal = face;
        normal = bentTowardsViewer(coatNormal, -viewer);
        outgoing = Basis(normal).toLocal(viewer);
        return albedo(outgoing.z);
    }

    // The share of light that passes it along a direction on either side.
    __device__ float transmittance(Vec3 direction) const { return 1 - albedo(fabsf(dot(direction, normal))); }

    // At a cosine to its own normal.
    __device__ float albedo(float cosine) const { return factor > 0 ? factor * table.at(cosine, F0) : 0; }

    __device__ bool sample(UniformPair numbers, Vec3& incoming) const {
        Vec3 local = Ggx::reflect(outgoing, ggx.sampleVndf(outgoing, numbers));
        incoming = Basis(normal).toWorld(local);
        if (dot(incoming, faceNormal) < 0) {
            incoming = mirror(incoming, faceNormal);
        }
        incoming.z = fabsf(incoming.z);
        return local.z > 0 && dot(incoming, faceNormal) > 0;
    }

    __device__ Scattering evaluate(Vec3 incoming) const {
        if (probability == 0 || !(incoming.z > 0 && dot(incoming, faceNormal) > 0)) {
            return {};
        }
        // Up to four directions are mirrored to this one.
        Scattering total = {};
        for (int image = 0; image < 4; image++) {
            Vec3 source = {incoming.x, incoming.y, image < 2 ? incoming.z : -incoming.z};
            if (dot(source, faceNormal) > 0) {
                total += reflection(Basis(normal).toLocal(image % 2 ? mirror(source, faceNormal) : source));
            }
        }
        return {total.value, probability * total.pdf};
    }

private:
    static constexpr float F0 = java::MaterialPoint::CLEARCOAT_F0;

    GgxAlbedo table = {};
    Ggx ggx = {};
    Vec3 normal = {};
    Vec3 faceNormal = {};
    // In the coat's frame.
    Vec3 outgoing = {};
    float factor = 0;

    __device__ Scattering reflection(Vec3 local) const {
        if (!(local.z > 0)) {
            return {};
        }
        Vec3 halfVector = unit(outgoing + local);
        float pdf = ggx.visibleDensity(outgoing, halfVector) / 4;
        float reflected = factor * blend(F0, 1, fresnel::schlickWeight(dot(outgoing, halfVector)));
        return {splat(reflected * pdf * ggx.unshadowed(outgoing, local)), pdf};
    }
};
