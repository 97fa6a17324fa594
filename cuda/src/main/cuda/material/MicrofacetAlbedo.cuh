// What GgxAlbedo gives, for anisotropic facets too, and the share of light that one bounce on them misses.
#pragma once

#include "material/AlbedoTable.cuh"
#include "material/GgxAlbedo.cuh"
#include "shared/SceneStructs.cuh"

class MicrofacetAlbedo {
public:
    __device__ void set(const AlbedoTables& tables, float roughnessX, float roughnessY) {
        isotropic = {tables.isotropic, roughnessY};
        anisotropic = roughnessX != roughnessY;
        if (anisotropic) {
            table.moveTo(tables.anisotropic, roughnessX, roughnessY);
        }
    }

    // For a direction on either side.
    __device__ float at(Vec3 direction, float f0) const {
        if (!anisotropic) {
            return isotropic.at(fabsf(direction.z), f0);
        }
        float place = atan2f(fabsf(direction.y), fabsf(direction.x)) * (2 * INVERSE_PI * (AZIMUTHS - 1));
        int azimuth = clamp(static_cast<int>(place), 0, AZIMUTHS - 2);
        auto along = [&](int index) {
            return blend(table.at(2 * index, direction.z), table.at(2 * index + 1, direction.z), f0);
        };
        return blend(along(azimuth), along(azimuth + 1), place - azimuth);
    }

    __device__ float mean(float f0) const {
        if (!anisotropic) {
            return isotropic.mean(f0);
        }
        float total = 0;
        for (int azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
            float weight = azimuth == 0 || azimuth == AZIMUTHS - 1 ? 0.5f : 1;
            total += weight * blend(table.mean(2 * azimuth), table.mean(2 * azimuth + 1), f0);
        }
        return total / (AZIMUTHS - 1);
    }

    __device__ float loss(Vec3 direction) const { return fmaxf(1 - at(direction, 1), 0); }

    __device__ float meanLoss(bool) const { return fmaxf(1 - mean(1), java::EnergyLoss::MIN_MEAN); }

private:
    static constexpr int NODES = java::MicrofacetAlbedo::NODES;
    static constexpr int AZIMUTHS = java::MicrofacetAlbedo::AZIMUTHS;

    GgxAlbedo isotropic = {};
    AlbedoTable<NODES, NODES, 2 * AZIMUTHS> table;
    bool anisotropic = false;
};
