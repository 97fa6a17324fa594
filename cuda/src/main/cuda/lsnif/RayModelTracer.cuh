// Finds the first hits of a block's rays in one model, with marching, hash grid look-ups and inference fused.
//
// In a ray model, a ray's probabilities of passing each query are multiplied, and it hits where this transmittance
// falls below its threshold.
#pragma once

#include "core/Directions.cuh"
#include "lsnif/DistanceMarcher.cuh"
#include "lsnif/FusedNetwork.cuh"
#include "lsnif/QueryStream.cuh"

// An object-space ray, with its transmittance threshold for a ray model and its starting side for a surface model.
struct ModelRay {
    Ray ray;
    float threshold;
    int startSide;
    // Whether a surface model's normal is the grid's gradient alone, without the network's correction.
    bool coarse;
};

// This warp's share of a block's rays. The first warps get whole sets of lanes, so that few rays keep few warps busy.
struct WarpRays {
    int share;
    int first;
    int end;

    __device__ WarpRays(int firstOfBlock, int endOfAll) {
        int count = min(java::BlockWork::TRACED_RAYS, endOfAll - firstOfBlock);
        share = roundUp(ceilDiv(count, WARPS), WARP);
        first = firstOfBlock + min(count, warpInBlock() * share);
        end = min(first + share, firstOfBlock + count);
    }

    // All lanes of the warp must call it together.
    __device__ void clearHits(ModelHit* hits) const {
        for (int index = first + lane(); index < end; index += WARP) {
            hits[index].distance = INF;
        }
        __syncwarp();
    }
};

// For networks up to MAX_WIDTH wide. BlockWork.java gives the size of the block's shared memory.
//
// Both ways to trace take the rays load(rays.first) to load(rays.end - 1), and overwrite the hits of those that hit. If
// `surfaces` is false, only the distances are meaningful. All threads of the block must call them together.
template <int MAX_WIDTH>
class RayModelTracer {
public:
    __device__ RayModelTracer(const Model& model, int part)
        : model(model), part(part), architecture(model.network.architecture), outputs{model.network.outputRow} {}

    // For a surface model: the grid finds the hits, and the network shades them.
    template <class Loader>
    __device__ void traceSurface(WarpRays rays, Loader load, bool surfaces, ModelHit* hits) const {
        for (int start = rays.first; start < rays.first + rays.share; start += WARP) {
            int index = start + lane();
            ModelRay current = index < rays.end ? load(index) : ModelRay{};
            DistanceMarcher marcher(model.distances, current.ray, current.startSide);
            bool found = index < rays.end && marcher.march();
            Vec3 gradient = found && surfaces ? marcher.refine() : splat(0);
            ModelHit hit = {marcher.distance()};
            if (surfaces) {
                QueryInputs inputs = clearInputs();
                if (found) {
                    encodePoint(marcher.point(), gradient, inputs);
                }
                if (unsigned busyWarps = findBusyWarps(__any_sync(ALL_LANES, found))) {
                    OutputLayer last = evaluate(busyWarps, true);
                    Vec3 normal = current.coarse ? gradient : gradient + readNormal();
                    hit.normal = bendToViewer(normal * marcher.side, unit(current.ray.direction));
                    hit.albedo = readAlbedo();
                    hit.materialSlot = likeliestMaterial(last, found) + (marcher.side < 0 ? architecture.materials : 0);
                }
            }

            if (found) {
                keep(hit, current.ray, hits[index]);
            }
        }
    }

    // For a ray model.
    template <class Loader>
    __device__ void traceVoxels(WarpRays rays, Loader load, bool surfaces, ModelHit* hits) const {
        QueryStream stream(architecture, model.voxels, rays.first, rays.end);
        ModelRay current = {};
        auto start = [&](int index) {
            current = load(index);
            return current.ray;
        };
        while (true) {
            bool isWarpBusy = stream.next(start);
            QueryInputs inputs = clearInputs();
            if (stream.isBusy()) {
                stream.query.encode(model.tables, readFeature, inputs);
            }
            unsigned busyWarps = findBusyWarps(isWarpBusy);
            if (busyWarps == 0) {
                return;
            }
            OutputLayer last = evaluate(busyWarps, surfaces);
            int index = stream.index;
            ModelHit hit = {stream.isBusy() ? resolveQuery(stream, current.threshold) : INF};
            bool found = hit.distance < current.ray.maxDistance;
            if (surfaces) {
                readSurface(current.ray.direction, hit);
                hit.materialSlot = likeliestMaterial(last, found);
            }
            if (found) {
                keep(hit, current.ray, hits[index]);
            }
        }
    }

private:
    const Model& model;
    // The model's index in its proxy.
    int part;
    const Architecture& architecture;
    QueryOutputs outputs;

    __device__ QueryInputs clearInputs() const { return QueryInputs::cleared(roundUp(architecture.inputs, CHUNK)); }

    // The materials' logits are among the outputs only if all fit one chunk.
    __device__ OutputLayer evaluate(unsigned busyWarps, bool surfaces) const {
        OutputLayer last = evaluateHiddenLayers<MAX_WIDTH>(model.network, busyWarps);
        int ofSurface = architecture.outputs <= CHUNK ? architecture.outputs : architecture.materialOutput;
        last.evaluate(0, surfaces ? ofSurface : architecture.normalOutput, outputs.firstRow);
        return last;
    }

    // Drops hits close to the ray's end: one predicted slightly early must not hide a light set into a neural ceiling.
    __device__ void keep(ModelHit hit, const Ray& ray, ModelHit& kept) const {
        if (hit.distance < ray.maxDistance
            && length(ray.direction) * (ray.maxDistance - hit.distance) >= 2 * model.clearance) {
            hit.part = part;
            kept = hit;
        }
    }

    __device__ static float readFeature(const FeatureTable& table, int entry, int feature) {
        return table.scale * static_cast<signed char>(table.entries[entry] >> (8 * feature));
    }

    // Writes the network's inputs for a surface point, as PointQueries.java does.
    __device__ void encodePoint(Vec3 point, Vec3 normal, QueryInputs inputs) const {
        Vec3 voxels = point * java::PointQueries::VOXELS_PER_CELL;
        for (int axis = 0; axis < 3; axis++) {
            int plane = static_cast<int>(voxels[axis]);
            Face face = {0, (plane << java::Queries::AXIS_BITS) + axis, voxels[axis == 0], voxels[axis == 2 ? 1 : 2]};
            for (int level = 0; level < architecture.levels; level++) {
                const FeatureTable& table = model.tables[level];
                Lookup(table.layout, face)
                    .interpolate(
                        table,
                        readFeature,
                        architecture.features,
                        inputs.from((axis * architecture.levels + level) * architecture.features));
            }
            inputs[architecture.directionInput + axis] = toHalf(normal[axis]);
            inputs[architecture.headStartInput + axis] = toHalf(voxels[axis] - plane);
        }
    }

    // Bends a normal until the viewer is slightly above its horizon.
    __device__ static Vec3 bendToViewer(Vec3 normal, Vec3 direction) {
        normalize(normal);
        Vec3 bent = normal + direction * fminf(0, -dot(normal, direction) - java::SurfaceModelTracer::MIN_COSINE);
        normalize(bent);
        return bent;
    }

    __device__ Vec3 readNormal() const {
        int first = architecture.normalOutput;
        return {outputs[first], outputs[first + 1], outputs[first + 2]};
    }

    __device__ Vec3 readAlbedo() const {
        int first = architecture.albedoOutput;
        return {sigmoid(outputs[first]), sigmoid(outputs[first + 1]), sigmoid(outputs[first + 2])};
    }

    // Advances the ray past the query and returns infinity, or ends it and returns the hit's distance. The threshold is
    // divided by each probability of passing, so the ray hits when it exceeds 1.
    __device__ float resolveQuery(QueryStream& stream, float& threshold) const {
        float totalOdds = 1;
        Segment last = stream.query.walkSegments([&](Segment segment) {
            totalOdds += limitedExp(outputs[segment.number]);
            return true;
        });
        threshold *= totalOdds;
        if (threshold <= 1) {
            stream.proceed(last);
            return INF;
        }
        float remainingOdds = totalOdds - threshold;
        Segment hit = stream.query.walkSegments([&](Segment segment) {
            remainingOdds -= limitedExp(outputs[segment.number]);
            return remainingOdds > 0;
        });
        stream.finish();
        float place = sigmoid(outputs[architecture.positionOutput + hit.number]);
        return stream.query.ray.distanceAt(blend(hit.start, hit.end, place));
    }

    __device__ void readSurface(Vec3 direction, ModelHit& hit) const {
        hit.normal = readNormal();
        if (!normalize(hit.normal)) {
            hit.normal = direction;
            normalize(hit.normal);
        }
        hit.normal = hit.normal * -signOf(dot(hit.normal, direction));
        hit.albedo = readAlbedo();
    }

    // There may be thousands of materials, so their logits are computed a chunk at a time, over the other outputs.
    __device__ int likeliestMaterial(OutputLayer last, bool isWanted) const {
        int firstLogit = architecture.materialOutput;
        if (architecture.outputs == firstLogit + 1) {
            return 0;
        }
        bool areComputed = architecture.outputs <= CHUNK;
        if (!areComputed && (last.busyWarps = findBusyWarps(__any_sync(ALL_LANES, isWanted))) == 0) {
            return 0;
        }
        int likeliest = 0;
        float highest = -INF;
        for (int first = firstLogit / CHUNK * CHUNK; first < architecture.outputs; first += CHUNK) {
            int end = min(first + CHUNK, architecture.outputs);
            if (!areComputed) {
                last.evaluate(first, end, outputs.firstRow);
            }
            for (int output = max(first, firstLogit); output < end; output++) {
                if (outputs[output - first] > highest) {
                    highest = outputs[output - first];
                    likeliest = output - firstLogit;
                }
            }
        }
        return likeliest;
    }
};
