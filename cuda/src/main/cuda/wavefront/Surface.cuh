// A point that a ray hit, in render space, whether a triangle or a model supplied it.
#pragma once

#include "core/MaterialPoint.cuh"
#include "core/Tiles.cuh"
#include "core/TriangleGrid.cuh"
#include "shared/ModelStructs.cuh"
#include "wavefront/HugeTriangle.cuh"
#include "wavefront/TerminatorLift.cuh"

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

// A ray's width at its origin, and the angle in radians at which it widens. Zero reads the finest level of textures.
struct RayCone {
    float width = 0;
    float spread = 0;
};

// Bends a normal until the viewer is slightly above its horizon.
__device__ inline Vec3 bentTowardsViewer(Vec3 normal, Vec3 rayDirection) {
    using java::Surface::MIN_COSINE;
    float cosine = -dot(normal, rayDirection);
    return cosine < MIN_COSINE ? unit(normal + rayDirection * (cosine - MIN_COSINE)) : normal;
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
    // Whether splats or an unlit material were hit, which end the path. The base colour is then their radiance.
    bool radiant;
    // The material's index of refraction over that of the medium outside it. A hit sets it for air.
    float relativeIor;
    // This, the clearcoat's unit normal on either side and the direction of anisotropy are only set with layers.
    LayerFactors layers;
    Vec3 coatNormal;
    Vec3 tangent;
    // Whether the lift moves the start of rays. They may then cross the triangle that they leave, and must not skip it.
    bool lifted;
    TerminatorLift lift;
    // The normal of the plane that parts reflection from transmission: the face's, or with a lift the smooth one.
    Vec3 horizonNormal;

    // On a huge triangle, float barycentrics are too coarse, so the point is recomputed from the ray.
    __device__ static Surface onTriangle(const Scene& scene, const Hit& hit, const Ray& ray, RayCone cone = {}) {
        const Placement& placement = placementOf(scene, hit.instance);
        const Mesh& mesh = placement.shadedMesh->mesh;
        SurfacePoint point(mesh, hit.triangle, hit.u, hit.v);
        Surface surface = {RenderTriangle::of(placement, point)};
        Corners corners = point.corners;
        if (const HugeTriangle* huge = findHuge(scene, hit.instance, hit.triangle)) {
            HugeHit met(*huge, ray);
            // At the horizon, the ray of a rasterized sample may just miss the plane.
            if (met.distance > 0 && met.distance < FLT_MAX) {
                surface.position = met.position(ray);
                surface.clearance = java::Placement::TRANSFORM_ROUNDING * sum(absolute(surface.position));
                corners = met.corners(mesh, hit.triangle);
            }
        }
        surface.moveBy(offsetOf(scene, hit.instance));
        float distance = length(surface.position - ray.origin);
        float footprint = cone.width + cone.spread * distance;
        MaterialPoint values(*placement.shadedMesh, hit.triangle, corners);
        surface.readTextures(placement, point, values, footprint);
        surface.material = &values.material;
        surface.baseColor = values.baseColor();
        surface.emission = values.emission();
        surface.radiant = values.material.unlit;
        surface.relativeIor = values.material.ior;
        const unsigned char* exact = placement.exactBits;
        surface.modelled = placement.shape >= 0 && !(exact && exact[hit.triangle / 8] >> hit.triangle % 8 & 1);
        surface.faceTheRay(ray.direction);
        surface.lift.faceNormal = surface.faceNormal;
        surface.lifted = cone.spread < java::Surface::WIDE_CONE && mesh.normals && !surface.modelled
            && values.material.transmission == 0 && surface.lift.find(placement, point, ray, distance, footprint);
        if (surface.lifted) {
            surface.horizonNormal =
                bentTowardsViewer(unitNormal(placement, point.normal) * (surface.front ? 1 : -1), ray.direction);
        }
        return surface;
    }

    __device__ static Surface onModel(
        const Scene& scene, int instance, const Ray& ray, const ModelHit& hit, RayCone cone = {}) {
        const Placement& placement = placementOf(scene, instance);
        const Model& model = scene.proxies[placement.shape].parts[hit.part];
        int ownSlot = hit.materialSlot % model.network.architecture.materials;
        int slot = model.slots[ownSlot];
        const ShadedMesh& shadedMesh = *placement.shadedMesh;
        const Material& material = shadedMesh.materials[slot];
        Vec3 stretched = normalToRender(placement, hit.normal);
        // A normal's length after the transform tells how much the instance shrinks distances along it.
        float inverseStretch = length(stretched);
        Vec3 normal = stretched / inverseStretch;
        Surface surface = {
            {ray.origin + ray.direction * hit.distance, normal, model.clearance / inverseStretch},
            normal,
            &material,
            material.baseColorTexture || shadedMesh.hasVertexColors ? hit.albedo : material.baseColor};
        NearTriangle near;
        if (placement.triangleGrid && cone.spread < java::Surface::WIDE_CONE && !model.porous) {
            Vec3 inObject = transformPosition(placement.toObject, surface.position - offsetOf(scene, instance));
            near = locate(*placement.triangleGrid, shadedMesh.mesh, inObject, slot);
        }
        if (near.triangle >= 0) {
            // The textures apply to the model's normal.
            SurfacePoint point(shadedMesh.mesh, near.triangle, near.u, near.v);
            float side = signOf(dot(hit.normal, point.faceNormal));
            point.normal = unit(hit.normal) * side;
            MaterialPoint values(shadedMesh, near.triangle, point.corners);
            surface.readTextures(placement, point, values, cone.width + cone.spread * hit.distance);
            surface.normal = surface.normal * side;
        } else {
            surface.takeMeans(placement, slot, hit.normal);
        }
        surface.faceTheRay(ray.direction);
        surface.front = ownSlot == hit.materialSlot;
        surface.modelled = true;
        surface.radiant = placement.radiant || material.unlit;
        surface.relativeIor = material.ior;
        surface.baseColor = surface.baseColor * (material.unlit ? 1 : model.albedoScale);
        if (placement.radiant) {
            surface.baseColor = {decodeSrgb(hit.albedo.x), decodeSrgb(hit.albedo.y), decodeSrgb(hit.albedo.z)};
            surface.normal = -ray.direction;
        }
        return surface;
    }

    // The start of a ray that leaves on the side that the direction points to.
    __device__ Vec3 originTowards(Vec3 direction) const {
        return lifted ? position + lift.offsetTowards(direction, clearance) : RenderTriangle::originTowards(direction);
    }

    // The side on which a ray in this direction starts, for this instance's models: 1 in front, or -1 behind.
    __device__ int sideTowards(Vec3 direction) const { return front == (dot(faceNormal, direction) > 0) ? 1 : -1; }

    // Flips both normals towards the viewer, and bends the shading normal until the viewer is above its horizon.
    __device__ void faceTheRay(Vec3 rayDirection) {
        float facing = -dot(faceNormal, rayDirection);
        front = facing > 0;
        faceNormal = faceNormal * signOf(facing);
        horizonNormal = faceNormal;
        normal = bentTowardsViewer(normal * signOf(facing), rayDirection);
    }

private:
    __device__ static Vec3 unitNormal(const Placement& placement, Vec3 objectNormal) {
        Vec3 normal = normalToRender(placement, objectNormal);
        normalize(normal);
        return normal;
    }

    // Gives `values` its footprint, and sets the shading normal, the factors and the layers.
    __device__ void readTextures(
        const Placement& placement, const SurfacePoint& point, MaterialPoint& values, float footprint) {
        const Transform& matrix = placement.toRender;
        const Material& own = values.material;
        values.mips = MipSelector::of(
            transformDirection(matrix, point.firstEdge), transformDirection(matrix, point.secondEdge), footprint);
        normal = unitNormal(placement, values.mappedNormal(point, own.normalTexture, own.normalScale));
        factors = values.factors();
        if (own.isLayered) {
            layers = values.layerFactors();
            coatNormal = unitNormal(
                placement, values.mappedNormal(point, own.clearcoat.normalTexture, own.clearcoat.normalScale));
            if (own.anisotropy.strength > 0) {
                tangent = transformDirection(matrix, values.anisotropyDirection(point));
            }
        }
    }

    __device__ void takeMeans(const Placement& placement, int slot, Vec3 objectNormal) {
        factors = placement.meanFactors[slot];
        if (material->isLayered) {
            layers = placement.meanLayers[slot];
            coatNormal = normal;
            tangent = transformDirection(placement.toRender, circularAnisotropy(*material, unit(objectNormal)));
        }
    }
};
