// The wavefront's work items and queues in device memory; see QueueStructs.java.
#pragma once

#include "core/Vec3.cuh"

struct Ray {
    Vec3 origin;
    Vec3 direction;
    float maxDistance;
};

struct Hit {
    int instance;
    int triangle;
    float u;
    float v;
};

struct ModelHit {
    float distance;
    Vec3 normal;
    Vec3 albedo;
    int materialSlot;
};

struct Path {
    int sample;
    Vec3 weight;
    float density;
    bool diffused;
    int sourceInstance;
    int sourceTriangle;
};

struct Sample {
    Vec3 radiance;
    unsigned pixelKey;
    int number;
};

struct RayQueue {
    Ray* rays;
    Path* paths;
    Hit* hits;
    ModelHit* predicted;
    int* size;
    bool shadows;
};

struct Wave {
    RayQueue queue;
    Sample* samples;
    int size;
    int bounces;
};

struct Pair {
    int ray;
    int instance;
};

struct PairList {
    Pair* pairs;
    int* wanted;
    int capacity;
    int* listedOfRay;
    unsigned long long* nearestOfRay;
};

struct SortedPairs {
    Pair* pairs;
    ModelHit* hits;
    int* counts;
    int* firstPairs;
    int* firstWarps;
};

struct Tile {
    int left;
    int top;
    int width;
    int height;
    int columns;
    int rows;
    int firstSample;
    int pictureWidth;
    unsigned seedKey;
};

struct CameraRays {
    Vec3 first;
    Vec3 perColumn;
    Vec3 perRow;
};

struct GBuffer {
    unsigned long long surface;
    const Hit* uploaded;
};
