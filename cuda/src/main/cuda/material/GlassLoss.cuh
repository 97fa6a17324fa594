// The share of light that one bounce on the facets of solid glass misses, in reflection and refraction together.
#pragma once

#include "material/AlbedoTable.cuh"
#include "shared/SceneStructs.cuh"

class GlassLoss {
public:
    __device__ void set(const AlbedoTables& tables, float roughness, float eta, float specularFactor) {
        specular = specularFactor;
        entering = eta > 1;
        table.moveTo(tables.glass, roughness, sqrtf(fabsf(eta - 1) / (eta + 1)));
    }

    __device__ float loss(Vec3 direction) const {
        int curve = curveOf(direction.z > 0);
        return blend(table.at(curve, direction.z), table.at(curve + 1, direction.z), specular);
    }

    __device__ float meanLoss(bool viewersSide) const {
        int curve = curveOf(viewersSide);
        return fmaxf(blend(table.mean(curve), table.mean(curve + 1), specular), java::EnergyLoss::MIN_MEAN);
    }

private:
    AlbedoTable<java::GlassLoss::NODES, java::GlassLoss::NODES, 4> table;
    float specular = 0;
    bool entering = false;

    __device__ int curveOf(bool viewersSide) const {
        return viewersSide == entering ? java::GlassLoss::THINNER_SIDE : java::GlassLoss::DENSER_SIDE;
    }
};
