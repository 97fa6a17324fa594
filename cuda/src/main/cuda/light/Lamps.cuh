// Samples point and spot lights, and finds those with a radius that a ray passes through.
#pragma once

#include "light/LightSample.cuh"
#include "light/LightTree.cuh"

// One less the cosine, with the precision that small angles need.
__device__ inline float versineOf(float sine) { return square(sine) / (1 + sqrtf(1 - square(sine))); }

// A uniform direction in a cone about Z.
__device__ inline Vec3 uniformCone(float versine, UniformPair numbers) {
    float drop = numbers.u * versine;
    return ring(sqrtf(drop * (2 - drop)), 1 - drop, numbers.v);
}

namespace lamps {

// On a surface that faces the lamp from this distance, and sees it in this unit direction.
__device__ inline Vec3 irradiance(const Lamp& lamp, Vec3 direction, float distance) {
    float cone = clamp(lamp.coneOffset - dot(lamp.axis, direction) * lamp.coneScale, 0.0f, 1.0f);
    float window = fmaxf(0, 1 - square(square(distance / lamp.range)));
    return lamp.intensity * (square(cone) * window / square(fmaxf(distance, lamp.radius)));
}

// The sine of the angle from its centre to its rim; 0 where it counts as a point.
__device__ inline float sineFrom(const Lamp& lamp, float distance) {
    float sine = lamp.radius / distance;
    return sine > java::Lamp::MIN_SINE && sine < 1 ? sine : 0;
}

// For a point, the sample's radiance is an irradiance.
__device__ inline LightSample sample(const Lamps& all, const Surface& receiver, float choice, UniformPair numbers) {
    using java::LightSample::SHADOW_REACH;
    LightTreeWalker::Choice chosen =
        LightTreeWalker(all.tree, receiver.position, receivingNormal(receiver)).choose(choice);
    const Lamp& lamp = all.lamps[chosen.leaf];
    Vec3 gap = lamp.position - receiver.originTowards(lamp.position - receiver.position);
    float distance = fmaxf(length(gap), java::LampSampler::MIN_DISTANCE);
    Vec3 light = irradiance(lamp, gap / distance, distance);
    float sine = sineFrom(lamp, distance);
    if (sine == 0) {
        return {gap / distance, light, distance * SHADOW_REACH, chosen.probability, false};
    }
    Vec3 local = uniformCone(versineOf(sine), numbers);
    float entry = distance * (local.z - sqrtf(fmaxf(0, square(sine) - square(local.x) - square(local.y))));
    return {
        Basis(gap / distance).toWorld(local),
        light / (PI * square(sine)),
        entry * SHADOW_REACH,
        chosen.probability / (2 * PI * versineOf(sine)),
        true};
}

__device__ inline bool crosses(Vec3 origin, Vec3 direction, const LightNode& node) {
    float along = dot(direction, node.center - origin);
    return along > -node.radius && length(node.center - origin - direction * along) <= node.radius;
}

// Calls found(radiance, distance, pdf) for each lamp that a path's ray enters beyond a distance.
template <class Found>
__device__ void findAlong(const Lamps& all, const Ray& ray, float from, const Path& path, Found found) {
    using java::LightTree::ROOT;
    const LightNode* nodes = all.tree.nodes;
    // Depth first, by the nodes' parents and so with no stack. A first child has an even number.
    for (int number = ROOT;; number++) {
        bool crossed;
        while ((crossed = crosses(ray.origin * all.tree.scale, ray.direction, nodes[number]))
               && nodes[number].child >= 0) {
            number = nodes[number].child;
        }
        if (crossed) {
            int leaf = ~nodes[number].child;
            const Lamp& lamp = all.lamps[leaf];
            float distance = length(lamp.position - ray.origin);
            Vec3 direction = (lamp.position - ray.origin) / distance;
            float sine = sineFrom(lamp, distance);
            Vec3 sideways = cross(direction, ray.direction);
            float entry = distance * (dot(direction, ray.direction) - sqrtf(square(sine) - dot(sideways, sideways)));
            if (sine > 0 && entry > from && entry <= ray.maxDistance) {
                float probability = LightTreeWalker(all.tree, path.sourcePoint, path.sourceNormal).probabilityOf(leaf);
                found(
                    irradiance(lamp, direction, distance) / (PI * square(sine)),
                    entry,
                    probability / (2 * PI * versineOf(sine)));
            }
        }
        while (number != ROOT && number % 2 == 1) {
            number = nodes[number].parent;
        }
        if (number == ROOT) {
            return;
        }
    }
}

} // namespace lamps
