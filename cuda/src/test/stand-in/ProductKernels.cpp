// The product's kernels, from their own sources.

#include "Kernels.cu"

ADD_KERNEL(startPaths)
ADD_KERNEL(applySplatLayers)
ADD_KERNEL(shade)
ADD_KERNEL(addUnblocked)
ADD_KERNEL(intersectExact)
ADD_KERNEL(listPairs)
ADD_KERNEL(countPairs)
ADD_KERNEL(findModelStarts)
ADD_KERNEL(placePairs)
ADD_KERNEL(intersectModels)
ADD_KERNEL(keepNearest)
ADD_KERNEL(addFeatures)
ADD_KERNEL(addLight)
ADD_KERNEL(traceModel)
ADD_KERNEL(traceMesh)
ADD_KERNEL(sampleRays)
ADD_KERNEL(addGradients)
ADD_KERNEL(stepAdam)
ADD_KERNEL(roundWeights)
