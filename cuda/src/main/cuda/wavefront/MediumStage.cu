// Knows which glass each path is inside. So it absorbs light on the way (Beer's law), and finds the two indices that
// meet at a hit, at the path's wavelength. Where bodies overlap, the one that was entered last fills the space.

#include "core/Threads.cuh"
#include "wavefront/Absorption.cuh"
#include "wavefront/CoincidentFaces.cuh"

// The bodies that a path is inside, the last entered last.
struct BodyStack {
    Body* bodies;
    int& depth;

    __device__ void set(const BodyStack& other) const {
        for (depth = 0; depth < other.depth; depth++) {
            bodies[depth] = other.bodies[depth];
        }
    }

    // Returns the place that the body had, or -1. If it is not there, another material of its instance serves if
    // allowed.
    __device__ int remove(Body body, bool anyMaterial) const {
        int found = -1;
        for (int place = 0; place < depth; place++) {
            if (bodies[place].instance == body.instance
                && (bodies[place].material == body.material || (anyMaterial && found < 0))) {
                found = place;
            }
        }
        if (found >= 0) {
            depth--;
            for (int place = found; place < depth; place++) {
                bodies[place] = bodies[place + 1];
            }
        }
        return found;
    }
};

class MediumTracker {
public:
    __device__ MediumTracker(const Glass& glass, int sample)
        : glass(glass),
          media(glass.media[sample]),
          inside{glass.bodies + 2ll * sample * java::MediumTracker::MAX_DEPTH, media.insideDepth},
          beyond{inside.bodies + java::MediumTracker::MAX_DEPTH, media.beyondDepth} {}

    // Notes whether the path has crossed into or out of glass, and takes from it what was absorbed on the way to its
    // hit.
    __device__ void absorb(const Wave& wave, int index) const {
        const Ray& ray = wave.queue.rays[index];
        if (wave.bounces == 0) {
            media = {};
        } else if (dot(ray.direction, media.crossing) > 0) {
            inside.set(beyond);
        }
        media.crossing = splat(0);
        Path& path = wave.queue.paths[index];
        path.weight = path.weight * transmittanceAlong(glass, path.sample, ray.direction, ray.maxDistance);
    }

    // Finds the relative index of a hit on solid glass. It may move the hit to a face in the same place.
    __device__ void meet(const Scene& scene, const Wave& wave, int index, const Surface& surface) const {
        beyond.set(inside);
        Hit& hit = wave.queue.hits[index];
        Body body = {hit.instance, surface.material};
        bool enters = surface.front;
        Hit other = glass.mayTouch ? findCoincident(scene, wave, index, surface) : Hit{NOTHING};
        if (other.instance != NOTHING) {
            Body touching = {
                other.instance, &materialOf(*placementOf(scene, other.instance).shadedMesh, other.triangle)};
            if (isSolidGlass(*touching.material)) {
                beyond.remove(enters ? touching : body, !enters);
                if (!enters) {
                    hit = other;
                    body = touching;
                    enters = true;
                }
            }
        }
        disperse(wave, wave.queue.paths[index], *body.material);
        int place = beyond.remove(body, !enters);
        if (enters) {
            media.relativeIor = iorOf(*body.material) / iorOf(place < 0 ? inside : beyond);
            if (glass.closed[numberOf(scene, body.instance)] && beyond.depth < java::MediumTracker::MAX_DEPTH) {
                beyond.bodies[beyond.depth++] = body;
            }
        } else {
            // The face of a body that another fills here is no boundary.
            media.relativeIor = place >= 0 && place < beyond.depth ? 1 : iorOf(*body.material) / iorOf(beyond);
        }
        media.crossing = -surface.faceNormal;
    }

private:
    const Glass& glass;
    Media& media;
    BodyStack inside;
    BodyStack beyond;

    // At its first dispersive glass a path takes one wavelength. Its colours overlap, and each has a mean of 1.
    __device__ void disperse(const Wave& wave, Path& path, const Material& material) const {
        if (material.volume.dispersion > 0 && media.wavelength == 0) {
            float uniform = stratified(wave.samples[path.sample], 0, WAVELENGTH).u;
            media.wavelength = blend(java::MediumTracker::BLUE_END, java::MediumTracker::RED_END, uniform);
            float red = clamp(3 * uniform - 1.5f, 0.0f, 1.0f);
            float blue = clamp(1.5f - 3 * uniform, 0.0f, 1.0f);
            path.weight = path.weight * Vec3{red, 1 - red - blue, blue} * 3;
        }
    }

    __device__ float iorOf(const BodyStack& stack) const {
        return stack.depth == 0 ? 1 : iorOf(*stack.bodies[stack.depth - 1].material);
    }

    __device__ float iorOf(const Material& material) const {
        if (media.wavelength == 0) {
            return material.ior;
        }
        float change =
            java::MediumTracker::CAUCHY_FACTOR / square(media.wavelength) - java::MediumTracker::CAUCHY_OFFSET;
        return fmaxf(
            1,
            material.ior + (material.ior - 1) * material.volume.dispersion / java::MediumTracker::ABBE_SCALE * change);
    }
};

extern "C" __global__ __launch_bounds__(BLOCK, 2) void trackMedia(Scene scene, Glass glass, Wave wave) {
    int index = threadNumber();
    if (index >= wave.size) {
        return;
    }
    MediumTracker tracker(glass, wave.queue.paths[index].sample);
    tracker.absorb(wave, index);
    if (wave.queue.hits[index].instance != NOTHING) {
        Surface surface = findSurface(scene, wave.queue, index);
        if (isSolidGlass(*surface.material)) {
            tracker.meet(scene, wave, index, surface);
        }
    }
}
