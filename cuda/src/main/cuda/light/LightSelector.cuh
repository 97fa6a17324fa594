// Gives a surface one light sample. It draws a candidate of each kind of light, and keeps one in proportion to what it
// would bring, times how often that kind is visible nearby. MIS weights ignore that choice, which the radiance makes up
// for.
#pragma once

#include "guiding/FocalBoxSampler.cuh"
#include "guiding/LightVisibility.cuh"
#include "light/EnvironmentLight.cuh"
#include "light/MeshLights.cuh"
#include "light/Sun.cuh"

// The uniform numbers that choose among the lights of one kind, a point on one, the kind, and a third coordinate in a
// portal.
struct LightDraws {
    float choice;
    UniformPair point;
    float kind;
    float w;
};

// The environment's radiance in a direction, with the pdf of sampling its map there.
__device__ inline LightSample environmentAlong(const Lights& lights, Vec3 direction) {
    LightSample found = lights.environment ? environment::evaluate(*lights.environment, direction)
                                           : LightSample{direction, splat(1), INF, 0, true};
    found.radiance = found.radiance * lights.environmentColor;
    return found;
}

class LightSelector {
public:
    const FocalBoxSampler portals;

    __device__ LightSelector(const LightGuide& guide, const Surface& receiver)
        : portals(guide.portals, receiver.position, receiver.normal), guide(guide), receiver(receiver) {}

    // Returns false if no light reaches the surface. The kinds are in the order of the CPU's.
    __device__ bool sample(const Lights& lights, const Scene& scene, const LightDraws& draws, LightSample& sample) {
        uniform = draws.kind;
        if (lights.meshes) {
            offer(meshLights::sample(*lights.meshes, scene, receiver, draws.choice, draws.point));
        }
        if (lights.lamps) {
            offer(lamps::sample(*lights.lamps, receiver, draws.choice, draws.point));
        }
        for (int sun = 0; sun < lights.sunCount; sun++) {
            offer(sampleSun(lights.suns[sun], draws.point));
        }
        if (lights.environment) {
            LightSample candidate = environment::sample(*lights.environment, draws.point);
            candidate.radiance = candidate.radiance * lights.environmentColor;
            candidate.shareWith(portals.pdf(candidate.direction));
            offer(candidate);
        }
        if (guide.portals.count > 0) {
            LightSample candidate = environmentAlong(lights, portals.sample(draws.choice, draws.point, draws.w));
            float mapPdf = candidate.pdf;
            candidate.pdf = portals.pdf(candidate.direction);
            candidate.shareWith(mapPdf);
            offer(candidate);
        }
        sample = kept;
        sample.radiance = kept.radiance * (total / keptWeight);
        return keptWeight > 0;
    }

private:
    const LightGuide& guide;
    const Surface& receiver;
    LightSample kept = {};
    float keptWeight = 0;
    float total = 0;
    float uniform = 0;
    int kinds = 0;

    // A candidate weighs what it would bring to a matte surface, with the balance heuristic.
    __device__ void offer(const LightSample& candidate) {
        float cosine = dot(receiver.normal, candidate.direction);
        cosine = isTransmissive(*receiver.material) ? fabsf(cosine) : cosine;
        float weight =
            largest(candidate.radiance) * cosine / (candidate.pdf + (candidate.canBeHit ? cosine * INVERSE_PI : 0));
        weight *= visibleShare(guide.visibility, kinds++, receiver.position);
        if (!(cosine > 0 && candidate.pdf > 0 && weight > 0)) {
            return;
        }
        total += weight;
        float share = weight / total;
        if (uniform < share) {
            kept = candidate;
            keptWeight = weight;
            uniform /= share;
        } else {
            uniform = (uniform - share) / (1 - share);
        }
    }
};
