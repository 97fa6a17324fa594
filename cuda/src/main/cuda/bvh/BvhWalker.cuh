// Lists the primitives of a binary BVH that a ray may hit, nearer subtrees first.
#pragma once

#include "core/Scalars.cuh"
#include "shared/QueueStructs.cuh"
#include "shared/SceneStructs.cuh"

// A ray prepared for slab tests.
struct RayBoxQuery {
    Vec3 origin;
    Vec3 inverse;

    __device__ explicit RayBoxQuery(const Ray& ray)
        : origin(ray.origin), inverse{invert(ray.direction.x), invert(ray.direction.y), invert(ray.direction.z)} {}

    __device__ float entry(const Box& box) const { return fmaxf(largest(toPlanes(box.lower, box.upper)), 0); }

    __device__ float exit(const Box& box) const { return smallest(toPlanes(box.upper, box.lower)); }

    // The entry distance, or infinity for a miss. The slack covers rounding, so that no ray leaks (Ize 2013).
    __device__ float intersect(const Box& box, float maxDistance) const {
        return entry(box) <= fminf(exit(box), maxDistance) * java::RayBoxQuery::EXIT_SLACK ? entry(box) : INF;
    }

private:
    // Clamped, because 0 * infinity would give NaN for a plane through the origin.
    __device__ static float invert(float direction) { return clamp(1 / direction, -FLT_MAX, FLT_MAX); }

    __device__ Vec3 toPlanes(Vec3 ifForwards, Vec3 ifBackwards) const {
        Vec3 planes = {
            inverse.x < 0 ? ifBackwards.x : ifForwards.x,
            inverse.y < 0 ? ifBackwards.y : ifForwards.y,
            inverse.z < 0 ? ifBackwards.z : ifForwards.z};
        return (planes - origin) * inverse;
    }
};

// Calls visit(primitive) for the leaves that the ray enters. The visitor may shorten the ray, or return false to stop.
template <class Visitor>
__device__ inline void walk(const Bvh& bvh, const Ray& ray, Visitor visit) {
    using java::BinaryBvh::COUNT_BITS;
    RayBoxQuery test(ray);
    int stack[java::TreeBuilder::MAX_DEPTH];
    int size = 0;
    stack[size++] = 0;
    while (size > 0) {
        int reference = stack[--size];
        while (reference >= 0) {
            const BvhNode& node = bvh.nodes[reference];
            float first = test.intersect(node.firstBox, ray.maxDistance);
            float second = test.intersect(node.secondBox, ray.maxDistance);
            if (fminf(first, second) == INF) {
                break;
            }
            if (fmaxf(first, second) < INF) {
                stack[size++] = first <= second ? node.second : node.first;
            }
            reference = first <= second ? node.first : node.second;
        }
        int count = reference < 0 ? (reference & ((1 << COUNT_BITS) - 1)) + 1 : 0;
        for (int place = (reference & 0x7FFFFFFF) >> COUNT_BITS; count > 0; place++, count--) {
            if (!visit(bvh.numbers[place])) {
                return;
            }
        }
    }
}
