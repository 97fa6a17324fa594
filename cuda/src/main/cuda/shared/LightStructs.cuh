// A scene's lights in device memory; see LightStructs.java.
#pragma once

#include "core/Vec3.cuh"

struct EnvironmentLight {
    const Vec3* texels;
    int width;
    int height;
    const float* rows;
    const float* columns;
    int rowCount;
    int columnCount;
};

struct MeshLights {
    const float* const* brightness;
    const int* placements;
    const int* triangles;
    const float* byPower;
    int count;
    double inversePower;
};

struct PunctualLight {
    bool directional;
    Vec3 position;
    Vec3 axis;
    Vec3 strength;
    float range;
    float coneScale;
    float coneOffset;
};

struct Lights {
    Vec3 environmentColor;
    const EnvironmentLight* environment;
    const MeshLights* meshes;
    const PunctualLight* punctual;
    int punctualCount;
    int kinds;
};
