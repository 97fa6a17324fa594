// The loss's gradient for labelled rays. Each ray teaches every query up to and including the one with its true hit.

#include "training/Backpropagation.cuh"
#include "training/Loss.cuh"

// Returns whether the true hit lies beyond the query.
__device__ inline bool judge(const Query& query, const ModelHit& truth, const Loss& loss) {
    float hit = query.ray.positionAt(truth.distance);
    Segment last = query.lastSegment();
    if (hit > last.end) {
        loss.occlusion(last.number + 1, Loss::NO_HIT);
        return true;
    }
    Segment holder = query.walkSegments([&](Segment segment) { return hit > segment.end; });
    float place = (hit - holder.start) / fmaxf(holder.end - holder.start, FLT_MIN);
    loss.occlusion(last.number + 1, holder.number);
    loss.surface(holder.number, clamp(place, 0.0f, 1.0f), truth);
    return false;
}

extern "C" __global__ __launch_bounds__(BLOCK) void addGradients(
    const Parameters* parameters, const TrainedObject* object, const LabelledRay* rays, int count, int bytesPerWarp) {
    using java::WarpWork::TRAINED_RAYS;
    const Architecture& architecture = parameters->network.architecture;
    int first = warpNumber() * TRAINED_RAYS;
    QueryStream stream(architecture, object->voxels, first, min(first + TRAINED_RAYS, count));
    Backpropagation network(*parameters, warpMemory(bytesPerWarp));
    Loss loss = {architecture, object->room, network.outputs(), network.outputGradients()};
    while (stream.next([&](int index) { return rays[index].ray; })) {
        network.forward(stream);
        bool passes = stream.isBusy() && judge(stream.query, rays[stream.index].truth, loss);
        network.backward(stream);
        if (passes) {
            stream.proceed(stream.query.lastSegment());
        } else {
            stream.finish();
        }
    }
}
