// Models and their training in device memory; see ModelStructs.java.
#pragma once

#include <cuda_fp16.h>

#include "shared/QueueStructs.cuh"
#include "shared/SceneStructs.cuh"

struct Architecture {
    bool runWise;
    int points;
    int levels;
    int features;
    int width;
    int hiddenLayers;
    int materials;
    int segments;
    int directionInput;
    int headStartInput;
    int lengthInput;
    int inputs;
    int placeOutput;
    int normalOutput;
    int albedoOutput;
    int materialOutput;
    int outputs;
};

struct VoxelGrid {
    Vec3 corner;
    Vec3 voxelsPerUnit;
    int resolution;
    const signed char* leaps;
};

struct HashLevel {
    int hashBits;
    int cellsPerVoxel;
    int rowStep;
};

struct FeatureTable {
    HashLevel layout;
    float scale;
    const unsigned* entries;
};

struct Layer {
    int offset;
    int inputs;
    int paddedColumns;
};

struct Network {
    Architecture architecture;
    const Layer* layers;
    const float* weights;
    const __half* roundedWeights;
};

struct DistanceGrid {
    Vec3 corner;
    float cellsPerUnit;
    int bricksX;
    int bricksY;
    int bricksZ;
    int firstFiller;
    const int* entries;
    const signed char* samples;
};

struct Model {
    VoxelGrid voxels;
    DistanceGrid distances;
    const int* slots;
    const FeatureTable* tables;
    Network network;
    float clearance;
    float normalDegrees;
    float albedoScale;
    bool porous;
    Transform toModel;
};

struct Proxy {
    const Model* parts;
    int partCount;
    int materials;
};

struct Adam {
    float* parameters;
    unsigned long long* gradients;
    float* means;
    float* meanSquares;
    int count;
};

struct TrainedLevel {
    HashLevel layout;
    Adam table;
};

struct Parameters {
    Network network;
    unsigned long long* weightGradients;
    const TrainedLevel* levels;
};

struct TrainedObject {
    const ShadedMesh* shadedMesh;
    Bvh bvh;
    VoxelGrid voxels;
    float lift;
    bool variedOrigins;
    bool room;
    bool sided;
    int materials;
};

struct SurfaceStart {
    Vec3 origin;
    Vec3 normal;
    bool exists;
};

struct LabelledRay {
    Ray ray;
    ModelHit truth;
};
