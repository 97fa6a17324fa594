// The gradients of one query's five losses (LSNIF, section 5.3) with respect to the network's outputs.
#pragma once

#include "shared/ModelStructs.cuh"
#include "training/Rows.cuh"

struct Loss {
    // The label of a query in which the ray hits nothing.
    static constexpr int NO_HIT = -1;

    const Architecture& architecture;
    // Whether a normal may point either way.
    bool twoSided;
    Rows<float> outputs;
    Rows<__half> gradients;

    // Cross-entropy of which segment holds the hit, if any.
    __device__ void occlusion(int segmentCount, int hitSegment) const {
        crossEntropy(0, segmentCount, hitSegment, 0, 1);
    }

    // The four losses that only a hit has. truePlace runs from 0 to 1 along the hit's segment.
    __device__ void surface(int segment, float truePlace, const ModelHit& truth) const {
        place(architecture.positionOutput + segment, truePlace);
        // A sided model learns the front's normal, which is the same from either side.
        normal(truth.materialSlot < architecture.materials ? truth.normal : -truth.normal);
        for (int channel = 0; channel < 3; channel++) {
            albedo(architecture.albedoOutput + channel, truth.albedo[channel]);
        }
        float highest = -INF;
        for (int logit = architecture.materialOutput; logit < architecture.outputs; logit++) {
            highest = fmaxf(highest, outputs[logit]);
        }
        int materials = architecture.outputs - architecture.materialOutput;
        crossEntropy(architecture.materialOutput, materials, truth.materialSlot, highest, 0);
    }

private:
    __device__ float weight(float ofRuns) const { return architecture.runWise ? ofRuns : 1; }

    // Softmax cross-entropy. `shift` is subtracted from the logits, and otherOdds is exp(logit) of a fixed extra class.
    __device__ void crossEntropy(int first, int count, int label, float shift, float otherOdds) const {
        float total = otherOdds;
        for (int logit = 0; logit < count; logit++) {
            total += limitedExp(outputs[first + logit] - shift);
        }
        for (int logit = 0; logit < count; logit++) {
            gradients[first + logit] = toHalf(limitedExp(outputs[first + logit] - shift) / total - (logit == label));
        }
    }

    // Absolute error.
    __device__ void place(int output, float truth) const {
        float predicted = sigmoid(outputs[output]);
        float slope = predicted * (1 - predicted);
        gradients[output] = toHalf(weight(java::Loss::RUN_POSITION_WEIGHT) * copysignf(slope, predicted - truth));
    }

    // One minus the cosine.
    __device__ void normal(Vec3 truth) const {
        Rows<float> axes = outputs.from(architecture.normalOutput);
        Vec3 predicted = {axes[0], axes[1], axes[2]};
        float inverseLength = 1 / fmaxf(length(predicted), 1e-3f);
        float along = dot(truth, predicted) * square(inverseLength);
        float factor = weight(java::Loss::RUN_NORMAL_WEIGHT) * (twoSided ? signOf(along) : 1) * inverseLength;
        for (int axis = 0; axis < 3; axis++) {
            gradients[architecture.normalOutput + axis] = toHalf(factor * (along * predicted[axis] - truth[axis]));
        }
    }

    // Relative L2 loss, averaged over three channels. No gradient flows through the denominator.
    __device__ void albedo(int output, float truth) const {
        float predicted = sigmoid(outputs[output]);
        float slope = predicted * (1 - predicted);
        float error = (predicted - truth) / (square(predicted) + java::Loss::ALBEDO_FLOOR);
        gradients[output] = toHalf(weight(java::Loss::RUN_ALBEDO_WEIGHT) * 2 / 3 * error * slope);
    }
};
