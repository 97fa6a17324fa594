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
    int part;
};

struct Path {
    int sample;
    Vec3 weight;
    float pdf;
    bool diffused;
    int sourceInstance;
    int sourceTriangle;
    int lastSide;
    int lastModelled;
    bool leavesModel;
    Vec3 arrival;
};

struct Sample {
    Vec3 radiance;
    Vec3 indirect;
    unsigned pixelKey;
    int number;
    bool startsWide;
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
    int firstOfPass;
    int firstSample;
    int samples;
    int pictureWidth;
    unsigned seedKey;
};

struct CameraRays {
    int projection;
    Vec3 eye;
    Vec3 right;
    Vec3 down;
    Vec3 forward;
    float firstX;
    float firstY;
    float stepX;
    float stepY;
    float rim;
};

struct GBuffer {
    bool exists;
    unsigned long long surface;
    const Hit* uploaded;
};

struct SplatLayer {
    Vec3 light;
    Vec3 passing;
    float opacity;
    float distance;
    int instance;
};

struct Film {
    double* sums;
    int pixels;
    int firstSample;
    bool hasFeatures;
};
