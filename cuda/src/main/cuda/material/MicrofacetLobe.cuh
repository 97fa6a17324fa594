// One bounce on GGX facets, by reflection or through glass (Walter et al. 2007). Light that a shading normal sends to
// the wrong side of the triangle is mirrored back in the triangle's plane.
#pragma once

#include "material/Facets.cuh"
#include "material/Ggx.cuh"
#include "material/Lobe.cuh"

struct MicrofacetLobe : Lobe {
    Ggx ggx;
    Vec3 outgoing;
    Vec3 faceNormal;
    // Glass that does not transmit here is a clear pane.
    bool transmits;
    bool thin;

    __device__ bool sample(const Facets& facets, float choice, UniformPair numbers, Vec3& incoming) const {
        Vec3 halfVector = ggx.sampleVndf(outgoing, numbers);
        float cosine = dot(outgoing, halfVector);
        float side = !transmits || choice >= refractionProbability(facets.evaluate(cosine)) ? 1 : -1;
        incoming = side > 0 || thin
            ? Ggx::reflect(outgoing, halfVector) * Vec3{1, 1, side}
            : halfVector * (cosine / facets.eta - fresnel::refractedCosine(cosine, facets.eta)) - outgoing / facets.eta;
        if (side * incoming.z > 0 && side * dot(incoming, faceNormal) < 0) {
            incoming = mirror(incoming, faceNormal);
        }
        return side * incoming.z > 0;
    }

    __device__ Scattering evaluate(const Facets& facets, Vec3 incoming) const {
        if (probability == 0 || !(incoming.z * dot(incoming, faceNormal) > 0) || (incoming.z < 0 && !transmits)) {
            return {};
        }
        Scattering total = {};
        Vec3 source = incoming;
        for (int image = 0; image < 2 && source.z * incoming.z > 0; image++) {
            total += source.z < 0 && !thin ? refraction(facets, source) : reflection(facets, source);
            source = mirror(source, faceNormal);
        }
        return {total.value, probability * total.pdf};
    }

private:
    __device__ float refractionProbability(FacetShares shares) const {
        return transmits && shares.refracted > 0 ? shares.refracted / (shares.refracted + largest(shares.reflected))
                                                 : 0;
    }

    // A thin sheet passes light in the lobe of its reflection, mirrored to its other side.
    __device__ Scattering reflection(const Facets& facets, Vec3 incoming) const {
        Vec3 halfVector = unit(outgoing + Vec3{incoming.x, incoming.y, fabsf(incoming.z)});
        FacetShares shares = facets.evaluate(dot(outgoing, halfVector));
        float pdf = ggx.visibleDensity(outgoing, halfVector) / 4;
        float lobe = pdf * ggx.unshadowed(outgoing, incoming);
        return incoming.z < 0
            ? Scattering{facets.color * (shares.refracted * lobe), refractionProbability(shares) * pdf}
            : Scattering{shares.reflected * lobe, (1 - refractionProbability(shares)) * pdf};
    }

    __device__ Scattering refraction(const Facets& facets, Vec3 incoming) const {
        float eta = facets.eta;
        Vec3 halfVector = unit(outgoing + incoming * eta) * (eta > 1 ? -1 : 1);
        float cosine = dot(outgoing, halfVector);
        float innerCosine = -dot(incoming, halfVector);
        if (!(halfVector.z > 0 && cosine > 0 && innerCosine > 0)) {
            return {};
        }
        FacetShares shares = facets.evaluate(cosine);
        float pdf =
            ggx.visibleDensity(outgoing, halfVector) * cosine * innerCosine / square(innerCosine - cosine / eta);
        // Refraction scales radiance by the square of the relative index.
        return {
            facets.color * (shares.refracted * pdf * ggx.unshadowed(outgoing, incoming) / square(eta)),
            refractionProbability(shares) * pdf};
    }
};
