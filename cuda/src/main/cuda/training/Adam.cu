// The optimizer's step (Kingma and Ba 2015), and the rounding of weights for the tensor cores.

#include "shared/ModelStructs.cuh"
#include "training/Gradients.cuh"
#include "training/Rows.cuh"

// A parameter that the batch did not touch keeps its value and its moments, as sparse grids need.
extern "C" __global__ __launch_bounds__(BLOCK) void stepAdam(Adam adam, float stepSize, float epsilon) {
    int index = threadNumber();
    if (index >= adam.count || adam.gradients[index] == 0) {
        return;
    }
    float gradient = valueOfGradient(adam.gradients[index]);
    float mean = blend(gradient, adam.means[index], java::Adam::MEAN_DECAY);
    float meanSquare = blend(square(gradient), adam.meanSquares[index], java::Adam::SQUARE_DECAY);
    adam.parameters[index] -= mean * stepSize / (sqrtf(meanSquare) + epsilon);
    adam.means[index] = mean;
    adam.meanSquares[index] = meanSquare;
    adam.gradients[index] = 0;
}

extern "C" __global__ __launch_bounds__(BLOCK) void roundWeights(const float* weights, int count, __half* rounded) {
    int index = threadNumber();
    if (index < count) {
        rounded[index] = toHalf(weights[index]);
    }
}
