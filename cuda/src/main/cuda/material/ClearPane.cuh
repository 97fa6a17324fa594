// Thin glass that is smooth enough for light to pass it straight. Rays pass it before shading, shadow rays too.
#pragma once

#include "material/Bsdf.cuh"

// Whether any point of the material may be clear.
__device__ inline bool mayBeClearPane(const Material& material) {
    return isClear(material, material.metallicRoughnessTexture ? 0 : material.roughness);
}

// The share of light that passes straight along the direction of the ray that hit; zero unless the surface is clear
// there.
__device__ inline Vec3 clearPane(const Scene& scene, const Surface& surface, Vec3 direction) {
    if (!isClear(*surface.material, surface.material->roughness * surface.factors.y)) {
        return {};
    }
    return surface.baseColor * Bsdf(scene, surface, -Basis(surface.normal).toLocal(direction)).passage();
}
