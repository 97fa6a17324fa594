// A material's values and textures at a point of a triangle.
#pragma once

#include "core/MipSelector.cuh"
#include "core/SurfacePoint.cuh"
#include "core/Textures.cuh"

__device__ inline int materialSlot(const Mesh& mesh, int triangle) {
    if (!mesh.materialSlots) {
        return 0;
    }
    StoredTriangle stored(mesh, triangle);
    return stored.mesh->materialSlots[stored.number];
}

__device__ inline const Material& materialOf(const ShadedMesh& shadedMesh, int triangle) {
    return shadedMesh.materials[materialSlot(shadedMesh.mesh, triangle)];
}

__device__ inline bool isSolidGlass(const Material& material) { return material.isGlass && !material.thinWalled; }

// Rotates a direction in tangent space by the material's angle, and takes it to object space.
__device__ inline Vec3 turnedByAnisotropy(const Material& material, float x, float y, Vec3 tangent, Vec3 bitangent) {
    float turns = material.anisotropy.rotation * (INVERSE_PI / 2);
    return tangent * (cosTurns(turns) * x - sinTurns(turns) * y)
        + bitangent * (sinTurns(turns) * x + cosTurns(turns) * y);
}

// The direction of anisotropy at a point without tangents, which then run in circles about the object's Y axis.
__device__ inline Vec3 circularAnisotropy(const Material& material, Vec3 unitNormal) {
    Vec3 tangent = {unitNormal.z, 0, -unitNormal.x};
    if (!normalize(tangent)) {
        tangent = {1, 0, 0};
    }
    return turnedByAnisotropy(material, 1, 0, tangent, cross(unitNormal, tangent));
}

struct MaterialPoint {
    const ShadedMesh& shadedMesh;
    const Material& material;
    Corners corners;
    // Textures of alpha and emission ignore it.
    MipSelector mips;

    __device__ MaterialPoint(const ShadedMesh& shadedMesh, int triangle, Corners corners)
        : shadedMesh(shadedMesh), material(materialOf(shadedMesh, triangle)), corners(corners) {}

    // The probability that the surface stops a ray, from its alpha.
    __device__ float opacity() const {
        if (material.alphaMode == java::AlphaMode::OPAQUE) {
            return 1;
        }
        float alpha = material.alpha * read(material.baseColorTexture, false).alpha * vertexColor(3);
        return material.alphaMode == java::AlphaMode::BLEND ? alpha : alpha >= material.alphaCutoff ? 1 : 0;
    }

    __device__ Vec3 baseColor() const {
        Vec3 tint = {vertexColor(0), vertexColor(1), vertexColor(2)};
        return material.baseColor * read(material.baseColorTexture).color * tint;
    }

    // A clearcoat dims it by what the coat reflects head on. An unlit material emits nothing.
    __device__ Vec3 emission() const {
        if (material.unlit || largest(material.emission) == 0) {
            return {};
        }
        float coat = material.clearcoat.factor * read(material.clearcoat.texture, false).color.x;
        return material.emission * read(material.emissionTexture, false).color
            * (1 - java::MaterialPoint::CLEARCOAT_F0 * coat);
    }

    // The textures' multipliers of transmission (x), roughness (y) and metalness (z).
    __device__ Vec3 factors() const {
        Vec3 packed = read(material.metallicRoughnessTexture).color;
        return {read(material.transmissionTexture).color.x, packed.y, packed.z};
    }

    __device__ LayerFactors layerFactors() const {
        return {
            read(material.specularTexture).alpha,
            read(material.specularColorTexture).color,
            read(material.clearcoat.texture).color.x,
            read(material.clearcoat.roughnessTexture).color.y,
            read(material.sheen.colorTexture).color,
            read(material.sheen.roughnessTexture).alpha,
            read(material.iridescence.texture).color.x,
            read(material.iridescence.thicknessTexture).color.y,
            read(material.anisotropy.texture).color.z};
    }

    // The direction in which highlights are stretched, of any length.
    __device__ Vec3 anisotropyDirection(const SurfacePoint& point) const {
        const Texture* texture = material.anisotropy.texture;
        Texture plain = {};
        plain.uRow.x = 1;
        plain.vRow.y = 1;
        Vec3 tangent;
        Vec3 bitangent;
        if (!findTangents(
                point,
                material.normalTexture ? *material.normalTexture
                    : texture          ? *texture
                                       : plain,
                tangent,
                bitangent)) {
            return circularAnisotropy(material, point.normal);
        }
        Vec3 local = texture ? read(texture).color * 2 - splat(1) : Vec3{1, 0, 0};
        return turnedByAnisotropy(material, local.x, local.y, tangent, bitangent);
    }

    // The shading normal, after a normal map if there is one.
    __device__ Vec3 mappedNormal(const SurfacePoint& point, const Texture* texture, float scale) const {
        Vec3 tangent;
        Vec3 bitangent;
        if (!texture || !findTangents(point, *texture, tangent, bitangent)) {
            return point.normal;
        }
        Vec3 local = read(texture).color * 2 - splat(1);
        Vec3 tilted = (tangent * local.x + bitangent * local.y) * scale + point.normal * local.z;
        return dot(tilted, point.normal) > 0 && normalize(tilted) ? tilted : point.normal;
    }

private:
    // Finds the unit tangents towards the bitmap's right and top. Returns false for degenerate texture coordinates.
    __device__ bool findTangents(
        const SurfacePoint& point, const Texture& texture, Vec3& tangent, Vec3& bitangent) const {
        float handedness = 0;
        tangent = {};
        if (const float* tangents = corners.mesh->tangents) {
            tangent = {corners.component(tangents, 0), corners.component(tangents, 1), corners.component(tangents, 2)};
            handedness = corners.component(tangents, 3);
        }
        // A mesh that was joined from several has zeros where a part had no tangents.
        if (dot(tangent, tangent) == 0) {
            Vec3 first = coordinatesAt(texture, corners.second) - coordinatesAt(texture, corners.first);
            Vec3 second = coordinatesAt(texture, corners.third) - coordinatesAt(texture, corners.first);
            float firstDown = dot(texture.vRow, first);
            float secondDown = dot(texture.vRow, second);
            // No FMA, so that collinear coordinates give an area of exactly 0.
            float area =
                __fmul_rn(dot(texture.uRow, first), secondDown) - __fmul_rn(dot(texture.uRow, second), firstDown);
            float winding = area == 0 ? 0 : signOf(area);
            tangent = (point.firstEdge * secondDown - point.secondEdge * firstDown) * winding;
            // Rows run down the bitmap, so an unmirrored triangle has the opposite winding there.
            handedness = -winding;
        }
        tangent = tangent - point.normal * dot(tangent, point.normal);
        bool found = normalize(tangent);
        bitangent = cross(point.normal, tangent) * signOf(handedness);
        return found;
    }

    __device__ float vertexColor(int channel) const {
        return shadedMesh.hasVertexColors ? clamp(corners.component(corners.mesh->colors, channel), 0.0f, 1.0f) : 1;
    }

    __device__ Vec3 coordinatesAt(const Texture& texture, int vertex) const {
        const float* set =
            texture.coordinateSet == 0 ? corners.mesh->firstCoordinates : corners.mesh->secondCoordinates;
        return set ? Vec3{set[2 * vertex], set[2 * vertex + 1], 1} : Vec3{0, 0, 1};
    }

    __device__ Texel read(const Texture* texture, bool filtered = true) const {
        return texture ? interpolate(texture, filtered) : Texel{splat(1), 1};
    }

    // Inlined for every texture of every hit, it would make the driver compile for minutes.
    __device__ __noinline__ Texel interpolate(const Texture* texture, bool filtered) const {
        Vec3 first = coordinatesAt(*texture, corners.first);
        Vec3 second = coordinatesAt(*texture, corners.second);
        Vec3 third = coordinatesAt(*texture, corners.third);
        int level = filtered ? mips.levelOf(*texture, second - first, third - first) : 0;
        if (!corners.fine) {
            Vec3 coordinates = corners.blend(first, second, third);
            return lookUp(*texture, dot(texture->uRow, coordinates), dot(texture->vRow, coordinates), level);
        }
        // Whole periods are removed in double precision, so that a float can hold the rest.
        auto coordinate = [&](Vec3 row, int mode) {
            auto at = [&](Vec3 corner) { return double(row.x) * corner.x + double(row.y) * corner.y + row.z; };
            double exact =
                at(first) + corners.fineU * (at(second) - at(first)) + corners.fineV * (at(third) - at(first));
            return static_cast<float>(mode == java::Wrap::CLAMP ? exact : fmod(exact, 2.0));
        };
        return lookUp(
            *texture, coordinate(texture->uRow, texture->wrapU), coordinate(texture->vRow, texture->wrapV), level);
    }
};
