// Keeps the facets of a coarse smooth mesh from shadowing each other. TerminatorLift.java explains how.
#pragma once

#include "core/SurfacePoint.cuh"

struct TerminatorLift {
    // The facet's unit normal, on the viewer's side.
    Vec3 faceNormal;
    Vec3 lift;

    // Returns whether a hit, at this distance from the ray's origin, needs a lift. The face normal must be set.
    __device__ bool find(
        const Placement& placement, const SurfacePoint& point, const Ray& ray, float distance, float footprint) {
        Vec3 firstEdge = transformDirection(placement.toRender, point.firstEdge);
        Vec3 secondEdge = transformDirection(placement.toRender, point.secondEdge);
        float edge = fmaxf(length(firstEdge), length(secondEdge));
        if (edge <= java::TerminatorLift::MIN_EDGE * footprint) {
            return false;
        }
        const Corners& corners = point.corners;
        Vec3 toFirstCorner = -(firstEdge * corners.u + secondEdge * corners.v);
        bool leans = false;
        auto rise = [&](int vertex, Vec3 offset) {
            Vec3 normal = normalToRender(placement, corners.mesh->normals[vertex]);
            if (!normalize(normal)) {
                return 0.0f;
            }
            leans |= fabsf(dot(faceNormal, normal)) < java::TerminatorLift::MIN_CORNER_COSINE;
            return fmaxf(dot(offset, normal) * dot(faceNormal, normal), 0);
        };
        float height = corners.blend(
            rise(corners.first, toFirstCorner),
            rise(corners.second, toFirstCorner + firstEdge),
            rise(corners.third, toFirstCorner + secondEdge));
        lift = ray.direction * -fminf(height / fabsf(dot(faceNormal, ray.direction)), fminf(edge, distance / 2));
        return !leans && height > java::TerminatorLift::MIN_HEIGHT * edge;
    }

    // From the hit to the start of a ray in a direction of any length.
    __device__ Vec3 offsetTowards(Vec3 direction, float clearance) const {
        float share = 1 - dot(faceNormal, direction) / (java::TerminatorLift::FADE_COSINE * length(direction));
        return faceNormal * clearance + lift * clamp(share, 0.0f, 1.0f);
    }
};
