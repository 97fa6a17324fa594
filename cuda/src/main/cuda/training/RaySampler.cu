// Samples training rays and labels them through the BVH (LSNIF, section 5.2); RaySampler.java explains each kind. A
// thread samples two: one from free space, and one from the last surface point that it found, in any step.

#include "bvh/TriangleTracer.cuh"
#include "core/Threads.cuh"
#include "shared/ModelStructs.cuh"

using java::RaySampler::SUNK_FRACTION, java::RaySampler::SUNK_VOXELS, java::RaySampler::FREE_FRACTION,
    java::RaySampler::FREE_VOXELS, java::RaySampler::ROOM_FRACTION, java::RaySampler::ENCLOSED_FRACTION,
    java::RaySampler::DEEPER_PROBABILITY, java::RaySampler::CROSSING_PROBABILITY, java::RaySampler::SEARCH_LIMIT;

class RaySampler {
public:
    __device__ RaySampler(const TrainedObject& object, SurfaceStart& start, unsigned key)
        : object(object),
          box{object.voxels.corner,
              object.voxels.corner + splat(object.voxels.resolution) / object.voxels.voxelsPerUnit},
          start(start),
          key(key) {}

    __device__ LabelledRay sample(bool wantsSurface) {
        bool fromSurface = wantsSurface && start.exists;
        bool hits = fromSurface ? label(cosineRay(start.origin, start.normal)) : drawFreeRay();
        if (hits && (!fromSurface || (object.variedOrigins && uniform() < DEEPER_PROBABILITY))) {
            start = reached;
        }
        if (object.variedOrigins) {
            float shift = fromSurface ? shiftBelowSurface() : shiftIntoFreeSpace();
            drawn.ray.origin += drawn.ray.direction * shift;
            drawn.truth.distance -= shift;
        }
        return drawn;
    }

private:
    const TrainedObject& object;
    Box box;
    SurfaceStart& start;
    unsigned key;
    int draws = 0;
    // These three describe the ray that was labelled last.
    LabelledRay drawn = {};
    SurfaceStart reached = {};
    bool hitBack = false;

    __device__ float uniform() { return toUnit(combine(key, draws++)); }

    __device__ UniformPair uniformPair() { return {uniform(), uniform()}; }

    __device__ bool drawFreeRay() {
        if (object.variedOrigins && uniform() < (object.room ? ROOM_FRACTION : ENCLOSED_FRACTION)) {
            Vec3 origin = box.lower + (box.upper - box.lower) * Vec3{uniform(), uniform(), uniform()};
            bool hits = label({origin, uniformSphere(uniformPair()), INF});
            if (object.room || object.sided || !hits || !hitBack) {
                return hits;
            }
        }
        Vec3 halfDiagonal = (box.upper - box.lower) / 2;
        Ray ray;
        int tries = 0;
        do {
            Vec3 inward = uniformSphere(uniformPair());
            ray = cosineRay(box.lower + halfDiagonal - inward * length(halfDiagonal), inward);
        } while (RayBoxQuery(ray).intersect(box, INF) == INF && ++tries < SEARCH_LIMIT);
        return label(ray);
    }

    __device__ Ray cosineRay(Vec3 origin, Vec3 normal) {
        return {origin, Basis(normal).toWorld(cosineHemisphere(uniformPair())), INF};
    }

    __device__ bool label(Ray ray) {
        const ShadedMesh& shadedMesh = *object.shadedMesh;
        drawn = {ray, {INF}};
        Hit hit = {};
        if (!traceTriangles(shadedMesh, object.bvh, {false, NONE, combine(key, draws++)}, ray, hit)) {
            return false;
        }
        SurfacePoint point(shadedMesh.mesh, hit.triangle, hit.u, hit.v);
        hitBack = dot(point.faceNormal, ray.direction) > 0;
        bool crosses = object.sided && uniform() < CROSSING_PROBABILITY;
        Vec3 outward = hitBack != crosses ? -point.faceNormal : point.faceNormal;
        reached = {point.position() + outward * object.lift, outward, true};
        drawn.truth = {
            ray.maxDistance,
            point.normalFacing(ray.direction),
            MaterialPoint(shadedMesh, hit.triangle, point.corners).baseColor(),
            materialSlot(shadedMesh.mesh, hit.triangle) + (object.sided && hitBack ? object.materials : 0)};
        return true;
    }

    __device__ float shiftBelowSurface() {
        return uniform() < SUNK_FRACTION ? -SUNK_VOXELS * uniform() / voxelsPerDistance() : 0;
    }

    __device__ float shiftIntoFreeSpace() {
        if (uniform() >= FREE_FRACTION) {
            return 0;
        }
        if (drawn.truth.distance == INF) {
            RayBoxQuery test(drawn.ray);
            return test.entry(box) < test.exit(box) ? blend(test.entry(box), test.exit(box), uniform()) : 0;
        }
        return fmaxf(0, drawn.truth.distance - (SUNK_VOXELS + FREE_VOXELS * uniform()) / voxelsPerDistance());
    }

    __device__ float voxelsPerDistance() const { return length(drawn.ray.direction * object.voxels.voxelsPerUnit); }
};

extern "C" __global__ __launch_bounds__(BLOCK, 4) void sampleRays(
    const TrainedObject* object, unsigned stepKey, SurfaceStart* starts, LabelledRay* rays, int count) {
    int first = 2 * threadNumber();
    if (first >= count) {
        return;
    }
    RaySampler sampler(*object, starts[threadNumber()], combine(stepKey, threadNumber()));
    for (int index = first; index < min(first + 2, count); index++) {
        rays[index] = sampler.sample(index > first);
    }
}
