// The forward and backward pass over a warp's queries. All lanes of the warp must call it together.
#pragma once

#include "lsnif/QueryStream.cuh"
#include "training/Gradients.cuh"
#include "training/NetworkEvaluator.cuh"

class Backpropagation {
public:
    // WarpWork.trainingBytes gives the size of the memory.
    __device__ Backpropagation(const Parameters& parameters, unsigned char* memory)
        : parameters(parameters),
          network(parameters.network),
          architecture(network.architecture),
          activations{reinterpret_cast<__half*>(memory)} {}

    // Holds the network's outputs between the forward and the backward pass, and is scratch memory during them.
    __device__ Rows<float> outputs() const {
        return outputGradients().after<float>(roundUp(architecture.outputs, TILE));
    }

    // Zero after the forward pass, for the loss to fill in.
    __device__ Rows<__half> outputGradients() const { return inputsOf(architecture.hiddenLayers + 1); }

    __device__ void forward(const QueryStream& stream) const {
        auto readFeature = [](const TrainedLevel& level, int entry, int feature) {
            return level.table.parameters[entry * java::Architecture::MAX_FEATURES + feature];
        };
        clear(activations, roundUp(architecture.inputs, TILE));
        if (stream.isBusy()) {
            stream.query.encode(parameters.levels, readFeature, activations);
        }
        for (int layer = 0; layer < architecture.hiddenLayers; layer++) {
            evaluateHidden(network, network.layers[layer], inputsOf(layer), inputsOf(layer + 1), outputs());
        }
        evaluateOutputs(network, inputsOf(architecture.hiddenLayers), architecture.outputs, outputs());
        clear(outputGradients(), roundUp(architecture.outputs, TILE));
    }

    // Adds the queries' gradient to the batch's. Each layer's inputs are replaced by their gradients on the way.
    __device__ void backward(const QueryStream& stream) const {
        for (int layer = architecture.hiddenLayers; layer > 0; layer--) {
            addWeightGradients(layer);
            passBackThroughActivation(layer);
        }
        addWeightGradients(0);
        int featureInputs = architecture.points * architecture.levels * architecture.features;
        for (int first = 0; first < featureInputs; first += TILE) {
            passBack(0, first, outputs().from(first));
        }
        if (stream.isBusy()) {
            addFeatureGradients(stream.query, outputs());
        }
    }

private:
    const Parameters& parameters;
    const Network& network;
    const Architecture& architecture;
    Rows<__half> activations;

    __device__ Rows<__half> inputsOf(int layer) const {
        return activations.from(layer == 0 ? 0 : roundUp(architecture.inputs, TILE) + (layer - 1) * architecture.width);
    }

    // Computes the gradients of 16 of a layer's inputs, starting at firstInput.
    __device__ void passBack(int number, int firstInput, Rows<float> gradients) const {
        const Layer& layer = network.layers[number];
        const __half* strip = network.roundedWeights + layer.offset + firstInput * layer.paddedColumns;
        multiply<wmma::row_major>(strip, layer.paddedColumns, 1, inputsOf(number + 1), layer.paddedColumns, gradients);
    }

    __device__ void passBackThroughActivation(int layer) const {
        for (int first = 0; first < architecture.width; first += TILE) {
            passBack(layer, first, outputs());
            Rows<__half> values = inputsOf(layer).from(first);
            for (int row = 0; row < TILE; row++) {
                // By the sign bit, because a small negative value rounds to -0.
                float slope = signOf(__half2float(values[row])) < 0 ? java::LayerKernels::LEAK : 1;
                values[row] = toHalf(slope * outputs()[row]);
            }
        }
    }

    // A weight's gradient is its input times its output's gradient, summed over the lanes.
    __device__ void addWeightGradients(int number) const {
        const Layer& layer = network.layers[number];
        unsigned long long* sums = parameters.weightGradients + layer.offset;
        Rows<__half> deltas = inputsOf(number + 1);
        float* tile = outputs().first;
        for (int input = 0; input < layer.inputs; input += TILE) {
            for (int output = 0; output < layer.paddedColumns; output += TILE) {
                sumOverLanes(inputsOf(number).from(input), deltas.from(output), tile);
                for (int cell = lane(); cell < min(TILE, layer.inputs - input) * TILE; cell += WARP) {
                    addGradient(sums[(input + cell / TILE) * layer.paddedColumns + output + cell % TILE], tile[cell]);
                }
            }
        }
        for (int output = lane(); output < layer.paddedColumns; output += WARP) {
            float bias = 0;
            for (int column = 0; column < WARP; column++) {
                // Each lane starts in another column, and so in another bank.
                bias += __half2float(deltas.from(output).first[(column + lane()) % WARP]);
            }
            addGradient(sums[layer.inputs * layer.paddedColumns + output], bias);
        }
    }

    // Multiplies 16 rows by the transpose of 16 others.
    __device__ static void sumOverLanes(Rows<__half> left, Rows<__half> right, float* product) {
        SumTile sums;
        wmma::fill_fragment(sums, 0.0f);
        __syncwarp();
        for (int part = 0; part < TILES_PER_ROW; part++) {
            LeftTile<wmma::row_major> values;
            RightTile<wmma::col_major> deltas;
            wmma::load_matrix_sync(values, left.first + part * TILE, WARP);
            wmma::load_matrix_sync(deltas, right.first + part * TILE, WARP);
            wmma::mma_sync(sums, values, deltas, sums);
        }
        wmma::store_matrix_sync(product, sums, TILE, wmma::mem_row_major);
        __syncwarp();
    }

    __device__ void addFeatureGradients(const Query& query, Rows<float> gradients) const {
        query.forEachLookup(parameters.levels, [&](const TrainedLevel& level, const Lookup& lookup, int firstInput) {
            for (int tap = 0; tap < TAPS; tap++) {
                int first = lookup.entryOf(tap) * java::Architecture::MAX_FEATURES;
                for (int feature = 0; feature < architecture.features; feature++) {
                    float gradient = lookup.weightOf(tap) * gradients[firstInput + feature];
                    addGradient(level.table.gradients[first + feature], gradient);
                }
            }
        });
    }
};
