// Closest-hit and any-hit queries on a mesh.
#pragma once

#include "bvh/BvhWalker.cuh"
#include "core/MaterialPoint.cuh"

using java::TriangleTracer::NONE;

// A ray prepared for the watertight test (Woop, Benthin and Wald 2013). Where a product is fused is spelled out,
// because the two triangles of an edge must round it alike, and the compiler would choose for each on its own.
struct TriangleTest {
    int depthAxis;
    Vec3 origin;
    Vec3 shear;

    __device__ explicit TriangleTest(const Ray& ray) {
        Vec3 size = absolute(ray.direction);
        depthAxis = size.x > fmaxf(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
        origin = turn(ray.origin);
        Vec3 direction = turn(ray.direction);
        shear = Vec3{-direction.x, -direction.y, 1} / direction.z;
    }

    // Returns the weights of the second and third corner, and the distance, which is not positive for a miss.
    __device__ Vec3 meet(const Mesh& mesh, int triangle) const {
        Corners corners(mesh, triangle, 0, 0);
        Vec3 first = alongRay(mesh.positions[corners.first]);
        Vec3 second = alongRay(mesh.positions[corners.second]);
        Vec3 third = alongRay(mesh.positions[corners.third]);
        Vec3 areas = {area(third, second), area(first, third), area(second, first)};
        Vec3 weights = areas / sum(areas);
        bool inside = weights.x >= 0 && weights.y >= 0 && weights.z >= 0;
        return {weights.y, weights.z, inside ? dot(weights, {first.z, second.z, third.z}) * shear.z : 0};
    }

private:
    __device__ Vec3 turn(Vec3 v) const {
        return depthAxis == 0 ? Vec3{v.y, v.z, v.x} : depthAxis == 1 ? Vec3{v.z, v.x, v.y} : v;
    }

    __device__ Vec3 alongRay(Vec3 corner) const {
        Vec3 offset = turn(corner) - origin;
        return {fmaf(offset.z, shear.x, offset.x), fmaf(offset.z, shear.y, offset.y), offset.z};
    }

    __device__ static float area(Vec3 from, Vec3 to) { return __fmul_rn(from.x, to.y) - __fmul_rn(from.y, to.x); }
};

struct TriangleQuery {
    // Whether to stop at the first triangle found, rather than find the nearest.
    bool anyWillDo;
    // The triangle that the ray leaves, or NONE.
    int skipped;
    // Decides whether the ray passes a blended material.
    unsigned holeKey;
};

// If it finds a triangle, it shortens the ray to end there and sets all of the hit but its instance.
template <class IsLeftOut>
__device__ bool traceTriangles(
    const ShadedMesh& shadedMesh, const Bvh& bvh, TriangleQuery query, Ray& ray, Hit& hit, IsLeftOut isLeftOut) {
    TriangleTest test(ray);
    bool found = false;
    walk(bvh, ray, [&](int triangle) {
        Vec3 met = test.meet(shadedMesh.mesh, triangle);
        if (!(met.z > 0 && met.z < ray.maxDistance) || triangle == query.skipped || isLeftOut(triangle)) {
            return true;
        }
        if (shadedMesh.hasHoles) {
            MaterialPoint point(shadedMesh, triangle, Corners(shadedMesh.mesh, triangle, met.x, met.y));
            if (toUnit(combine(query.holeKey, triangle)) >= point.opacity()) {
                return true;
            }
        }
        found = true;
        ray.maxDistance = met.z;
        hit = {hit.instance, triangle, met.x, met.y};
        return !query.anyWillDo;
    });
    return found;
}

__device__ inline bool traceTriangles(
    const ShadedMesh& shadedMesh, const Bvh& bvh, TriangleQuery query, Ray& ray, Hit& hit) {
    return traceTriangles(shadedMesh, bvh, query, ray, hit, [](int) { return false; });
}
