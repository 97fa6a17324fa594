// Samples emissive triangles: a run of them by the light tree, one of those by its power, and a point on it uniformly.
#pragma once

#include "light/LightSample.cuh"
#include "light/LightTree.cuh"
#include "wavefront/Surface.cuh"

namespace meshLights {

// The first index below the count for which the predicate fails, or else the last.
template <class IsBefore>
__device__ int search(int count, IsBefore isBefore) {
    int low = 0;
    for (int high = count - 1; low < high;) {
        int middle = low + (high - low) / 2;
        if (isBefore(middle)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

// The pdf, per solid angle, with which the surface that a path left samples the point of an emitter that it hit.
__device__ inline float pdf(
    const MeshLights& lights, const Path& path, const Hit& hit, bool front, float cosine, float distance) {
    int light = lights.sorted[search(lights.count, [&](int place) {
        int id = lights.placements[lights.sorted[place]];
        return id < hit.instance || (id == hit.instance && lights.triangles[lights.sorted[place]] < hit.triangle);
    })];
    if (lights.placements[light] != hit.instance || lights.triangles[light] != hit.triangle
        || (!front && lights.backed[light])) {
        return 0;
    }
    int run = search(lights.runCount, [&](int number) { return lights.runStarts[number + 1] <= light; });
    return LightTreeWalker(lights.tree, path.sourcePoint, path.sourceNormal).probabilityOf(run)
        * square(distance / lights.pdfLengths[light]) / fabsf(cosine);
}

__device__ inline LightSample sample(
    const MeshLights& lights, const Scene& scene, const Surface& receiver, float choice, UniformPair numbers) {
    LightTreeWalker::Choice run =
        LightTreeWalker(lights.tree, receiver.position, receivingNormal(receiver)).choose(choice);
    int first = lights.runStarts[run.leaf];
    int light = first + search(lights.runStarts[run.leaf + 1] - first, [&](int place) {
                    return lights.cumulative[first + place] <= run.remainder;
                });
    int triangle = lights.triangles[light];
    const Placement& placement = placementOf(scene, lights.placements[light]);
    float root = sqrtf(numbers.u);
    SurfacePoint point(placement.shadedMesh->mesh, triangle, root * (1 - numbers.v), root * numbers.v);
    RenderTriangle emitter = RenderTriangle::of(placement, point);
    emitter.moveBy(offsetOf(scene, lights.placements[light]));
    Vec3 towards = emitter.position - receiver.position;
    Vec3 gap = emitter.originTowards(-towards) - receiver.originTowards(towards);
    float distance = length(gap);
    Vec3 direction = gap / distance;
    if (lights.backed[light] && dot(emitter.faceNormal, direction) > 0) {
        return {};
    }
    MaterialPoint material(*placement.shadedMesh, triangle, point.corners);
    return {
        direction,
        material.emission() * material.opacity(),
        distance * java::LightSample::SHADOW_REACH,
        run.probability * square(distance / lights.pdfLengths[light]) / fabsf(dot(emitter.faceNormal, direction)),
        true};
}

} // namespace meshLights
