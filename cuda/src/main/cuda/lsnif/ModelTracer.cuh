// Finds the first hits of a warp's rays in one model: march, hash grid, network and decision, fused.
//
// A ray's chances of passing each query are multiplied, and it hits where the product falls below its threshold.
#pragma once

#include "core/Directions.cuh"
#include "lsnif/NetworkEvaluator.cuh"
#include "lsnif/QueryStream.cuh"

// An object-space ray, and the chance of passing below which it hits.
struct ModelRay {
    Ray ray;
    float threshold;
};

class ModelTracer {
public:
    // WarpWork.tracingBytes gives the size of the memory.
    __device__ ModelTracer(const Model& model, unsigned char* memory)
        : model(model),
          architecture(model.network.architecture),
          inputs{reinterpret_cast<__half*>(memory)},
          spare(inputs.from(max(roundUp(architecture.inputs, TILE), architecture.width))),
          outputs(spare.after<float>(architecture.width)) {}

    // Sets the hits from the first number up to the end; without surfaces, only their distances. The loader gives a
    // number's ModelRay. All lanes of the warp must call it together.
    template <class Loader>
    __device__ void trace(int first, int end, Loader load, bool surfaces, ModelHit* hits) {
        QueryStream stream(architecture, model.voxels, first, end);
        ModelRay current = {};
        auto start = [&](int index) {
            hits[index].distance = INFINITY;
            current = load(index);
            return current.ray;
        };
        while (stream.next(start)) {
            Rows<__half> hidden = evaluateHiddenLayers(stream);
            int needed = surfaces ? architecture.materialOutput : architecture.normalOutput;
            evaluateOutputs(model.network, hidden, needed, outputs);
            int index = stream.index;
            ModelHit hit = {stream.isBusy() ? decide(stream, current.threshold) : INFINITY};
            bool found = hit.distance < current.ray.maxDistance;
            if (surfaces && __any_sync(ALL_LANES, found)) {
                readSurface(current.ray.direction, hit);
                hit.materialSlot = likeliestMaterial(hidden);
            }
            if (found) {
                hits[index] = hit;
            }
        }
    }

private:
    const Model& model;
    const Architecture& architecture;
    // The hidden layers go back and forth between these two.
    Rows<__half> inputs;
    Rows<__half> spare;
    Rows<float> outputs;

    __device__ Rows<__half> evaluateHiddenLayers(const QueryStream& stream) const {
        auto readFeature = [](const FeatureTable& table, int entry, int feature) {
            return table.scale * static_cast<signed char>(table.entries[entry] >> (8 * feature));
        };
        clear(inputs, roundUp(architecture.inputs, TILE));
        if (stream.isBusy()) {
            stream.query.encode(model.tables, readFeature, inputs);
        }
        Rows<__half> from = inputs;
        for (int layer = 0; layer < architecture.hiddenLayers; layer++) {
            Rows<__half> to = layer % 2 == 0 ? spare : inputs;
            evaluateHidden(model.network, model.network.layers[layer], from, to, outputs);
            from = to;
        }
        return from;
    }

    // Sends the ray on and returns infinity, or ends it and returns its distance. Instead of a product that falls, the
    // threshold rises, and the ray hits when it exceeds 1.
    __device__ float decide(QueryStream& stream, float& threshold) const {
        float totalOdds = 1;
        Segment last = stream.query.walkSegments([&](Segment segment) {
            totalOdds += limitedExp(outputs[segment.number]);
            return true;
        });
        threshold *= totalOdds;
        if (threshold <= 1) {
            stream.proceed(last);
            return INFINITY;
        }
        float withstood = totalOdds - threshold;
        Segment hit = stream.query.walkSegments([&](Segment segment) {
            withstood -= limitedExp(outputs[segment.number]);
            return withstood > 0;
        });
        stream.finish();
        float place = sigmoid(outputs[architecture.placeOutput + hit.number]);
        return stream.query.ray.distanceAt(blend(hit.start, hit.end, place));
    }

    __device__ void readSurface(Vec3 direction, ModelHit& hit) const {
        Rows<float> normal = outputs.from(architecture.normalOutput);
        hit.normal = {normal[0], normal[1], normal[2]};
        if (!normalize(hit.normal)) {
            hit.normal = direction;
            normalize(hit.normal);
        }
        hit.normal = hit.normal * -signOf(dot(hit.normal, direction));
        Rows<float> albedo = outputs.from(architecture.albedoOutput);
        hit.albedo = {sigmoid(albedo[0]), sigmoid(albedo[1]), sigmoid(albedo[2])};
    }

    // There may be thousands, so their logits pass through one tile of the outputs.
    __device__ int likeliestMaterial(Rows<__half> hidden) const {
        int firstLogit = architecture.materialOutput;
        if (architecture.outputs == firstLogit + 1) {
            return 0;
        }
        int likeliest = 0;
        float highest = -INFINITY;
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
