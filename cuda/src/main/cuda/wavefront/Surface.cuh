// A point that a ray hit, in render space, whether a triangle or a model supplied it.
#pragma once

#include "core/MaterialPoint.cuh"
#include "core/Tiles.cuh"
#include "shared/ModelStructs.cuh"
#include "wavefront/HugeTriangle.cuh"

// A point on a triangle in render space, with the triangle's normal.
struct RenderTriangle {
    Vec3 position;
    Vec3 faceNormal;
    // How far from the position a ray has to start, so that it does not hit this surface again.
    float clearance;

    // The normal is on the triangle's front. The position comes from barycentrics, which are more precise than a
    // distance.
    __device__ static RenderTriangle of(const Placement& placement, const SurfacePoint& point) {
        const Transform& matrix = placement.toRender;
        Vec3 normal = normalToRender(placement, point.faceNormal);
        normalize(normal);
        Vec3 firstEdge = transformDirection(matrix, point.firstEdge);
        Vec3 secondEdge = transformDirection(matrix, point.secondEdge);
        Transform sizes = {absolute(matrix.x), absolute(matrix.y), absolute(matrix.z), absolute(matrix.translation)};
        Vec3 rounding = transformPosition(sizes, absolute(point.firstCorner)) * java::Placement::TRANSFORM_ROUNDING;
        float reach = sum(absolute(firstEdge) + absolute(secondEdge));
        return {
            firstEdge * point.corners.u + secondEdge * point.corners.v + transformPosition(matrix, point.firstCorner),
            normal,
            dot(absolute(normal), rounding) + java::RenderTriangle::TEST_ROUNDING * reach};
    }

    // Translates the point to its tile, and widens the clearance by the rounding of that sum and of its inverse.
    __device__ void moveBy(Vec3 tileCenter) {
        position += tileCenter;
        clearance += java::Placement::TRANSFORM_ROUNDING * sum(absolute(faceNormal * tileCenter));
    }

    // The start of a ray that leaves on the side that the direction points to.
    __device__ Vec3 originTowards(Vec3 direction) const {
        return position + faceNormal * copysignf(clearance, dot(faceNormal, direction));
    }
};

__device__ inline float decodeSrgb(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

// The face normal and the shading normal are both on the side that the ray came from.
struct Surface : RenderTriangle {
    Vec3 normal;
    const Material* material;
    Vec3 baseColor;
    Vec3 factors;
    // Zero for a hit that a model predicted.
    Vec3 emission;
    // Whether the ray came from the triangle's front.
    bool front;
    // Whether a model replaces this surface for secondary rays.
    bool modelled;

    // On a huge triangle, float barycentrics are too coarse, so the point is recomputed from the ray.
    __device__ static Surface onTriangle(
        const Placement& placement, const Hit& hit, const Ray& ray, const HugeTriangle* huge) {
        SurfacePoint point(placement.shadedMesh->mesh, hit.triangle, hit.u, hit.v);
        RenderTriangle renderTriangle = RenderTriangle::of(placement, point);
        if (huge) {
            HugeHit met(*huge, ray);
            // At the horizon, the ray of a rasterized sample may just miss the plane.
            if (met.distance > 0 && met.distance < FLT_MAX) {
                renderTriangle.position = met.position(ray);
                renderTriangle.clearance = java::Placement::TRANSFORM_ROUNDING * sum(absolute(renderTriangle.position));
                point.corners = met.corners(placement.shadedMesh->mesh, hit.triangle);
            }
        }
        MaterialPoint values(*placement.shadedMesh, hit.triangle, point.corners);
        Vec3 normal = normalToRender(placement, values.tiltedNormal(point));
        normalize(normal);
        Surface surface = {
            renderTriangle, normal, &values.material, values.baseColor(), values.factors(), values.emission()};
        const unsigned char* exact = placement.exactBits;
        surface.modelled = placement.shape >= 0 && !(exact && exact[hit.triangle / 8] >> hit.triangle % 8 & 1);
        surface.faceTheRay(ray.direction);
        return surface;
    }

    __device__ static Surface onModel(
        const Placement& placement, const Proxy& proxy, const Ray& ray, const ModelHit& hit) {
        const Model& model = proxy.parts[hit.part];
        int ownSlot = hit.materialSlot % model.network.architecture.materials;
        int slot = model.slots[ownSlot];
        const Material& material = placement.shadedMesh->materials[slot];
        Vec3 stretched = normalToRender(placement, hit.normal);
        // A normal's length after the transform tells how much the instance shrinks distances along it.
        float inverseStretch = length(stretched);
        Vec3 normal = stretched / inverseStretch;
        Surface surface = {
            {ray.origin + ray.direction * hit.distance, normal, model.clearance / inverseStretch},
            normal,
            &material,
            material.baseColorTexture || placement.shadedMesh->hasVertexColors ? hit.albedo : material.baseColor,
            placement.meanFactors[slot]};
        surface.faceTheRay(ray.direction);
        surface.front = ownSlot == hit.materialSlot;
        surface.modelled = true;
        surface.baseColor = surface.baseColor * model.albedoScale;
        if (placement.radiant) {
            surface.baseColor = {decodeSrgb(hit.albedo.x), decodeSrgb(hit.albedo.y), decodeSrgb(hit.albedo.z)};
            surface.normal = -ray.direction;
        }
        return surface;
    }

    // The side on which a ray in this direction starts, for this instance's models: 1 in front, or -1 behind.
    __device__ int sideTowards(Vec3 direction) const { return front == (dot(faceNormal, direction) > 0) ? 1 : -1; }

    // Flips both normals towards the viewer, and bends the shading normal until the viewer is slightly above its
    // horizon.
    __device__ void faceTheRay(Vec3 rayDirection) {
        using java::Surface::MIN_COSINE;
        float facing = -dot(faceNormal, rayDirection);
        front = facing > 0;
        faceNormal = faceNormal * signOf(facing);
        normal = normal * signOf(facing);
        float cosine = -dot(normal, rayDirection);
        if (cosine < MIN_COSINE) {
            normal = unit(normal + rayDirection * (cosine - MIN_COSINE));
        }
    }
};
