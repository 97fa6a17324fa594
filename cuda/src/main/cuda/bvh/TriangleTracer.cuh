// Closest-hit and any-hit queries on a mesh.
#pragma once

#include "bvh/BvhWalker.cuh"
#include "core/MaterialPoint.cuh"

using java::TriangleTracer::NONE;

// A ray prepared for the watertight test (Woop, Benthin and Wald 2013). FMAs are explicit, because the two triangles of
// an edge must round alike, and the compiler might fuse differently for each.
struct RayTriangleQuery {
    int depthAxis;
    Vec3 origin;
    Vec3 shear;

    __device__ explicit RayTriangleQuery(const Ray& ray) {
        Vec3 size = absolute(ray.direction);
        depthAxis = size.x > fmaxf(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
        origin = permute(ray.origin);
        Vec3 direction = permute(ray.direction);
        shear = Vec3{-direction.x, -direction.y, 1} / direction.z;
    }

    // Returns the barycentric u and v, and the distance, which is not positive for a miss.
    __device__ Vec3 intersect(const Mesh& mesh, int triangle) const {
        Corners corners(mesh, triangle, 0, 0);
        Vec3 first = toRaySpace(corners.mesh->positions[corners.first]);
        Vec3 second = toRaySpace(corners.mesh->positions[corners.second]);
        Vec3 third = toRaySpace(corners.mesh->positions[corners.third]);
        Vec3 areas = {edgeFunction(third, second), edgeFunction(first, third), edgeFunction(second, first)};
        Vec3 weights = areas / sum(areas);
        bool inside = weights.x >= 0 && weights.y >= 0 && weights.z >= 0;
        return {weights.y, weights.z, inside ? dot(weights, {first.z, second.z, third.z}) * shear.z : 0};
    }

private:
    __device__ Vec3 permute(Vec3 v) const {
        return depthAxis == 0 ? Vec3{v.y, v.z, v.x} : depthAxis == 1 ? Vec3{v.z, v.x, v.y} : v;
    }

    __device__ Vec3 toRaySpace(Vec3 corner) const {
        Vec3 offset = permute(corner) - origin;
        return {fmaf(offset.z, shear.x, offset.x), fmaf(offset.z, shear.y, offset.y), offset.z};
    }

    __device__ static float edgeFunction(Vec3 from, Vec3 to) {
        return __fmul_rn(from.x, to.y) - __fmul_rn(from.y, to.x);
    }
};

struct TriangleQuery {
    // Whether to stop at the first triangle found, rather than find the nearest.
    bool anyHit;
    // The triangle that the ray leaves, or NONE.
    int skipped;
    // Seeds the stochastic alpha test of blended materials.
    unsigned alphaKey;
};

// On a hit, shortens the ray to it and sets every field of the hit but the instance.
template <class IsExcluded>
__device__ bool traceTriangles(
    const ShadedMesh& shadedMesh, const Bvh& bvh, TriangleQuery query, Ray& ray, Hit& hit, IsExcluded isExcluded) {
    RayTriangleQuery test(ray);
    bool found = false;
    walk(bvh, ray, [&](int triangle) {
        Vec3 candidate = test.intersect(shadedMesh.mesh, triangle);
        if (!(candidate.z > 0 && candidate.z < ray.maxDistance) || triangle == query.skipped || isExcluded(triangle)) {
            return true;
        }
        if (shadedMesh.hasAlpha) {
            MaterialPoint point(shadedMesh, triangle, Corners(shadedMesh.mesh, triangle, candidate.x, candidate.y));
            if (toUnit(combine(query.alphaKey, triangle)) >= point.opacity()) {
                return true;
            }
        }
        found = true;
        ray.maxDistance = candidate.z;
        hit = {hit.instance, triangle, candidate.x, candidate.y};
        return !query.anyHit;
    });
    return found;
}

__device__ inline bool traceTriangles(
    const ShadedMesh& shadedMesh, const Bvh& bvh, TriangleQuery query, Ray& ray, Hit& hit) {
    return traceTriangles(shadedMesh, bvh, query, ray, hit, [](int) { return false; });
}
