// Triangles too large for floats, which are intersected in double precision.
#pragma once

#include "core/SurfacePoint.cuh"

// Null unless that triangle is huge.
__device__ inline const HugeTriangle* findHuge(const Scene& scene, int instance, int triangle) {
    for (const HugeTriangle* huge = scene.hugeTriangles; huge < scene.hugeTriangles + scene.hugeCount; huge++) {
        if (huge->placement == instance && huge->triangle == triangle) {
            return huge;
        }
    }
    return nullptr;
}

// A ray's intersection with a huge triangle's plane, with barycentric coordinates.
struct HugeHit {
    double distance;
    double u;
    double v;

    __device__ HugeHit(const HugeTriangle& huge, const Ray& ray)
        : distance(-at(huge.plane, ray, 0) / along(huge.plane, ray.direction)),
          u(at(huge.secondWeight, ray, distance)),
          v(at(huge.thirdWeight, ray, distance)) {}

    __device__ bool isInside() const {
        using java::HugeTriangle::OVERLAP;
        return u >= -OVERLAP && v >= -OVERLAP && u + v <= 1.0 + OVERLAP;
    }

    __device__ Vec3 position(const Ray& ray) const {
        auto on = [&](int axis) { return static_cast<float>(ray.origin[axis] + distance * ray.direction[axis]); };
        return {on(0), on(1), on(2)};
    }

    __device__ Corners corners(const Mesh& mesh, int triangle) const {
        Corners corners(mesh, triangle, u, v);
        corners.fine = true;
        corners.fineU = u;
        corners.fineV = v;
        return corners;
    }

private:
    __device__ static double along(const Plane& plane, Vec3 vector) {
        return plane.x * vector.x + plane.y * vector.y + plane.z * vector.z;
    }

    __device__ static double at(const Plane& plane, const Ray& ray, double distance) {
        return along(plane, ray.origin) + plane.w + distance * along(plane, ray.direction);
    }
};
