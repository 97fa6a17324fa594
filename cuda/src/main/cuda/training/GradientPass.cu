// The loss's gradient for labelled rays. Each ray trains on every query up to and including the one with its true hit.

#include "training/Backpropagation.cuh"
#include "training/Loss.cuh"

// Writes the gradients of one query's outputs. Returns whether the true hit lies beyond the query.
__device__ inline bool applyLoss(const Query& query, const ModelHit& truth, const Loss& loss) {
    float hit = query.ray.positionAt(truth.distance);
    Segment last = query.lastSegment();
    if (hit > last.end) {
        loss.occlusion(last.number + 1, Loss::NO_HIT);
        return true;
    }
    Segment hitSegment = query.walkSegments([&](Segment segment) { return hit > segment.end; });
    float place = (hit - hitSegment.start) / fmaxf(hitSegment.end - hitSegment.start, FLT_MIN);
    loss.occlusion(last.number + 1, hitSegment.number);
    loss.surface(hitSegment.number, clamp(place, 0.0f, 1.0f), truth);
    return false;
}

extern "C" __global__ __launch_bounds__(BLOCK, 4) void addGradients(
    const Parameters* parameters, const TrainedObject* object, const LabelledRay* rays, int count, int bytesPerWarp) {
    using java::WarpWork::TRAINED_RAYS;
    const Architecture& architecture = parameters->network.architecture;
    int first = warpNumber() * TRAINED_RAYS;
    QueryStream stream(architecture, object->voxels, first, min(first + TRAINED_RAYS, count));
    Backpropagation network(*parameters, warpMemory(bytesPerWarp));
    Loss loss = {architecture, object->room, network.outputs(), network.outputGradients()};
    while (stream.next([&](int index) { return rays[index].ray; })) {
        network.forward(stream);
        bool passes = stream.isBusy() && applyLoss(stream.query, rays[stream.index].truth, loss);
        network.backward(stream);
        if (passes) {
            stream.proceed(stream.query.lastSegment());
        } else {
            stream.finish();
        }
    }
}
