// Finds the first hits of a warp's rays in one model, with marching, hash grid look-ups and inference fused.
//
// In a ray model, a ray's probabilities of passing each query are multiplied, and it hits where this transmittance
// falls below its threshold.
#pragma once

#include "core/Directions.cuh"
#include "lsnif/DistanceMarcher.cuh"
#include "lsnif/NetworkEvaluator.cuh"
#include "lsnif/QueryStream.cuh"

// An object-space ray, with its transmittance threshold for a ray model and its starting side for a surface model.
struct ModelRay {
    Ray ray;
    float threshold;
    int startSide;
    // Whether a surface model's normal is the grid's gradient alone, without the network's correction.
    bool coarse;
};

// All lanes of the warp must call it together.
__device__ inline void clearHits(int first, int end, ModelHit* hits) {
    for (int index = first + lane(); index < end; index += WARP) {
        hits[index].distance = INF;
    }
    __syncwarp();
}

class RayModelTracer {
public:
    // WarpWork.tracingBytes gives the size of the memory.
    __device__ RayModelTracer(const Model& model, int part, unsigned char* memory)
        : model(model),
          part(part),
          architecture(model.network.architecture),
          inputs{reinterpret_cast<__half*>(memory)},
          spare(inputs.from(max(roundUp(architecture.inputs, TILE), architecture.width))),
          outputs(spare.after<float>(architecture.width)) {}

    // Traces the rays load(first) to load(end - 1), and overwrites the hits of those that hit. If surfaces is false,
    // only the distances are meaningful. All lanes of the warp must call it together.
    template <class Loader>
    __device__ void trace(int first, int end, Loader load, bool surfaces, ModelHit* hits) {
        if (model.distances.entries) {
            traceSurface(first, end, load, surfaces, hits);
        } else {
            traceVoxels(first, end, load, surfaces, hits);
        }
    }

private:
    const Model& model;
    // The model's index in its proxy.
    int part;
    const Architecture& architecture;
    // Ping-pong buffers for the hidden layers.
    Rows<__half> inputs;
    Rows<__half> spare;
    Rows<float> outputs;

    // The grid finds the hits, and the network shades them.
    template <class Loader>
    __device__ void traceSurface(int first, int end, Loader load, bool surfaces, ModelHit* hits) {
        for (int start = first; start < end; start += WARP) {
            int index = start + lane();
            ModelRay current = load(min(index, end - 1));
            DistanceMarcher marcher(model.distances, current.ray, current.startSide);
            bool found = index < end && marcher.march();
            ModelHit hit = {};
            if (surfaces && __any_sync(ALL_LANES, found)) {
                Vec3 gradient = found ? marcher.refine() : splat(0);
                clear(inputs, roundUp(architecture.inputs, TILE));
                if (found) {
                    encodePoint(marcher.point(), gradient);
                }
                Rows<__half> hidden = evaluateHiddenLayers();
                evaluateOutputs(model.network, hidden, architecture.materialOutput, outputs);
                hit.normal = bendToViewer(
                    (current.coarse ? gradient : gradient + readNormal()) * marcher.side, unit(current.ray.direction));
                hit.albedo = readAlbedo();
                hit.materialSlot = likeliestMaterial(hidden) + (marcher.side < 0 ? architecture.materials : 0);
            }
            hit.distance = marcher.distance();
            if (found) {
                keep(hit, current.ray, hits[index]);
            }
        }
    }

    template <class Loader>
    __device__ void traceVoxels(int first, int end, Loader load, bool surfaces, ModelHit* hits) {
        QueryStream stream(architecture, model.voxels, first, end);
        ModelRay current = {};
        auto start = [&](int index) {
            current = load(index);
            return current.ray;
        };
        while (stream.next(start)) {
            clear(inputs, roundUp(architecture.inputs, TILE));
            if (stream.isBusy()) {
                stream.query.encode(model.tables, readFeature, inputs);
            }
            Rows<__half> hidden = evaluateHiddenLayers();
            int needed = surfaces ? architecture.materialOutput : architecture.normalOutput;
            evaluateOutputs(model.network, hidden, needed, outputs);
            int index = stream.index;
            ModelHit hit = {stream.isBusy() ? resolveQuery(stream, current.threshold) : INF};
            bool found = hit.distance < current.ray.maxDistance;
            if (surfaces && __any_sync(ALL_LANES, found)) {
                readSurface(current.ray.direction, hit);
                hit.materialSlot = likeliestMaterial(hidden);
            }
            if (found) {
                keep(hit, current.ray, hits[index]);
            }
        }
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
    __device__ void encodePoint(Vec3 point, Vec3 normal) const {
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
        Rows<float> normal = outputs.from(architecture.normalOutput);
        return {normal[0], normal[1], normal[2]};
    }

    __device__ Vec3 readAlbedo() const {
        Rows<float> albedo = outputs.from(architecture.albedoOutput);
        return {sigmoid(albedo[0]), sigmoid(albedo[1]), sigmoid(albedo[2])};
    }

    __device__ Rows<__half> evaluateHiddenLayers() const {
        Rows<__half> from = inputs;
        for (int layer = 0; layer < architecture.hiddenLayers; layer++) {
            Rows<__half> to = layer % 2 == 0 ? spare : inputs;
            evaluateHidden(model.network, model.network.layers[layer], from, to, outputs);
            from = to;
        }
        return from;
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

    // There may be thousands of materials, so their logits are computed one tile at a time.
    __device__ int likeliestMaterial(Rows<__half> hidden) const {
        int firstLogit = architecture.materialOutput;
        if (architecture.outputs == firstLogit + 1) {
            return 0;
        }
        int likeliest = 0;
        float highest = -INF;
        for (int first = firstLogit / TILE * TILE; first < architecture.outputs; first += TILE) {
            evaluateTile(model.network, model.network.layers[architecture.hiddenLayers], hidden, first, outputs);
            for (int output = max(first, firstLogit); output < min(first + TILE, architecture.outputs); output++) {
                if (outputs[output - first] > highest) {
                    highest = outputs[output - first];
                    likeliest = output - firstLogit;
                }
            }
        }
        return likeliest;
    }
};
