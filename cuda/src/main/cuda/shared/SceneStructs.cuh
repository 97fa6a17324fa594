// A scene in device memory. SceneStructs.java describes the fields, and SharedLayoutTest compares the layouts.
#pragma once

#include "core/Vec3.cuh"

struct Transform {
    Vec3 x;
    Vec3 y;
    Vec3 z;
    Vec3 translation;
};

struct Texture {
    const unsigned* texels;
    const float* levels;
    int width;
    int height;
    int wrapU;
    int wrapV;
    int coordinateSet;
    bool smooth;
    Vec3 across;
    Vec3 down;
};

struct Material {
    const Texture* baseColorTexture;
    const Texture* metallicRoughnessTexture;
    const Texture* normalTexture;
    const Texture* emissionTexture;
    const Texture* transmissionTexture;
    Vec3 baseColor;
    Vec3 emission;
    float metallic;
    float roughness;
    float specular;
    float transmission;
    float ior;
    float normalScale;
    float alpha;
    float alphaCutoff;
    int alphaMode;
    bool thinWalled;
};

struct Mesh {
    const int* corners;
    const int* materialSlots;
    const Vec3* positions;
    const Vec3* normals;
    const float* tangents;
    const float* firstCoordinates;
    const float* secondCoordinates;
    const float* colors;
};

struct ShadedMesh {
    Mesh mesh;
    const Material* materials;
    bool hasVertexColors;
    bool hasHoles;
};

struct Box {
    Vec3 least;
    Vec3 most;
};

struct BvhNode {
    Box firstBox;
    Box secondBox;
    int first;
    int second;
};

struct Bvh {
    const BvhNode* nodes;
    const int* numbers;
};

struct Placement {
    Transform toRender;
    Transform toObject;
    const ShadedMesh* shadedMesh;
    const Vec3* meanFactors;
    const unsigned char* exactBits;
    int shape;
    int exactShape;
    bool radiant;
};

struct TileLevels {
    Box box;
    const Bvh* byKind;
};

struct Tiles {
    int firstId;
    int numberBits;
    int columnBits;
    int minColumn;
    int maxColumn;
    int minRow;
    int maxRow;
    int middleColumn;
    int middleRow;
    unsigned seedKey;
    int kinds;
    const int* reach;
    Vec3 middle;
    float sizeX;
    float sizeZ;
    TileLevels exact;
    TileLevels neural;
};

struct Band {
    float start;
    float end;
};

struct Plane {
    double x;
    double y;
    double z;
    double w;
};

struct HugeTriangle {
    int placement;
    int triangle;
    Plane plane;
    Plane secondWeight;
    Plane thirdWeight;
};

struct Proxy;

struct Scene {
    const Placement* placements;
    const Bvh* bvhs;
    const Proxy* proxies;
    int modelCount;
    Bvh exactLevel;
    Bvh neuralLevel;
    Tiles tiles;
    const HugeTriangle* hugeTriangles;
    int hugeCount;
    const float* coatIfClear;
    const float* coatIfMirror;
};
