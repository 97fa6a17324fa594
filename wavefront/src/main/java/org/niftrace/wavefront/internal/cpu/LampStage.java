package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.light.LampSampler;
import org.niftrace.wavefront.internal.light.Lamps;

/** Adds the light of the lamps with a radius that paths pass through. One thread's scratch memory. */
final class LampStage implements LampSampler.Finder {
    private final LampSampler sampler;
    private final RadianceAccumulator accumulator;
    private final @Nullable MediumTracker media;
    private final Ray ray = new Ray();
    private final Vector3f receiver = new Vector3f();
    private final Vector3f normal = new Vector3f();
    private RayQueue paths = new RayQueue(0, false);
    private int path;

    LampStage(Lamps lamps, RadianceAccumulator accumulator, @Nullable MediumTracker media) {
        this.media = media;
        sampler = new LampSampler(lamps);
        this.accumulator = accumulator;
    }

    /** The paths must have their first hits. */
    void run(RayQueue queue) {
        for (int index = 0; index < queue.size(); index++) {
            addAlong(queue, index, 0);
        }
    }

    /** For the part of a path's ray that starts at this distance. The camera sees no lamp. */
    void addAlong(RayQueue queue, int index, float from) {
        if (queue.bounces[index] > 0) {
            paths = queue;
            path = index;
            sampler.findAlong(
                    queue.rays.get(index, ray),
                    from,
                    queue.sourcePoint.get(index, receiver),
                    queue.sourceNormal.get(index, normal),
                    this);
        }
    }

    @Override
    public void found(Vector3f radiance, float distance, float pdf) {
        accumulator.addWithMis(
                paths, path, media == null ? radiance : media.absorb(paths, path, distance, radiance), pdf);
    }
}
