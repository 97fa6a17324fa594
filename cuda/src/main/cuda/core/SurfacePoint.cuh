// A point on a triangle, in the object's space.
#pragma once

#include "core/Directions.cuh"

// Where a triangle is best read: in the part of its mesh that is on the device, or else in the mesh itself.
struct StoredTriangle {
    const Mesh* mesh;
    int number;

    __device__ StoredTriangle(const Mesh& whole, int triangle) : mesh(&whole), number(triangle) {
        if (whole.exactWords) {
            const unsigned* word = whole.exactWords + 2 * (triangle / 32);
            unsigned bit = 1u << triangle % 32;
            if (word[0] & bit) {
                mesh = whole.exactPart;
                number = word[1] + __popc(word[0] & (bit - 1));
            }
        }
    }
};

// A triangle's vertex indices and a point's barycentric coordinates, for interpolating vertex attributes.
struct Corners {
    // The mesh whose vertices the indices count.
    const Mesh* mesh;
    int first;
    int second;
    int third;
    float u;
    float v;
    // Whether texture coordinates are interpolated in double precision, by fineU and fineV, as huge triangles need.
    bool fine = false;
    double fineU = 0;
    double fineV = 0;

    __device__ Corners(const Mesh& whole, int triangle, float u, float v)
        : Corners(StoredTriangle(whole, triangle), u, v) {}

    __device__ Corners(StoredTriangle stored, float u, float v)
        : mesh(stored.mesh),
          first(mesh->corners[3 * stored.number]),
          second(mesh->corners[3 * stored.number + 1]),
          third(mesh->corners[3 * stored.number + 2]),
          u(u),
          v(v) {}

    // Written in differences, so that three equal values give exactly that value.
    template <class Value>
    __device__ Value blend(Value atFirst, Value atSecond, Value atThird) const {
        return atFirst + (atSecond - atFirst) * u + (atThird - atFirst) * v;
    }

    // Interpolates one component of a four-component attribute.
    __device__ float component(const float* values, int index) const {
        return blend(values[4 * first + index], values[4 * second + index], values[4 * third + index]);
    }
};

struct SurfacePoint {
    Corners corners;
    Vec3 firstCorner;
    Vec3 firstEdge;
    Vec3 secondEdge;
    // Unit normals, both on the triangle's front.
    Vec3 faceNormal;
    Vec3 normal;

    __device__ SurfacePoint(const Mesh& mesh, int triangle, float u, float v)
        : corners(mesh, triangle, u, v),
          firstCorner(corners.mesh->positions[corners.first]),
          firstEdge(corners.mesh->positions[corners.second] - firstCorner),
          secondEdge(corners.mesh->positions[corners.third] - firstCorner),
          faceNormal(cross(firstEdge, secondEdge)) {
        if (!normalize(faceNormal)) {
            faceNormal = {0, 0, 1};
        }
        normal = faceNormal;
        if (const Vec3* normals = corners.mesh->normals) {
            Vec3 smooth = corners.blend(normals[corners.first], normals[corners.second], normals[corners.third]);
            if (normalize(smooth)) {
                normal = smooth * signOf(dot(smooth, faceNormal));
            }
        }
    }

    __device__ Vec3 position() const { return firstCorner + firstEdge * corners.u + secondEdge * corners.v; }

    __device__ Vec3 normalFacing(Vec3 rayDirection) const { return normal * -signOf(dot(faceNormal, rayDirection)); }
};
