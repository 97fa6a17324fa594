package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.wavefront.internal.light.LightSample;

/** Adds the light that rays bring to their samples. One thread's scratch memory. */
final class RadianceAccumulator {
    /** Light that has scattered this often is indirect, which alone is clamped. */
    private static final int INDIRECT_BOUNCES = 2;

    private final TileSamples samples;
    private final Vector3Array sums;
    private float clamp = Float.POSITIVE_INFINITY;

    RadianceAccumulator(TileSamples samples) {
        this(samples, samples.radiance);
    }

    /** Adds to other sums than the samples' radiance. */
    RadianceAccumulator(TileSamples samples, Vector3Array sums) {
        this.samples = samples;
        this.sums = sums;
    }

    void start(TileJob job) {
        clamp = job.frame().clamp();
        samples.keepsIndirect = job.film().hasFeatures();
    }

    /** Changes the radiance. One sample that overflowed is dropped, so that it does not take its pixel with it. */
    void add(RayQueue queue, int index, Vector3f radiance) {
        float sum = radiance.x + radiance.y + radiance.z;
        if (sum > clamp && queue.bounces[index] >= INDIRECT_BOUNCES) {
            radiance.mul(Math.min(1, clamp / radiance.get(radiance.maxComponent())));
        }
        if (sum < Float.POSITIVE_INFINITY) {
            sums.add(queue.sample[index], radiance);
            if (samples.keepsIndirect
                    && queue.bounces[index] >= INDIRECT_BOUNCES
                    && samples.startsWide[queue.sample[index]]) {
                samples.indirect.add(queue.sample[index], radiance);
            }
        }
    }

    /** Adds the radiance that a path found, with its MIS weight against light sampling, which has this pdf for it. */
    void addWithMis(RayQueue paths, int path, Vector3f radiance, float lightPdf) {
        if (lightPdf > LightSample.SMALL_LIGHT_PDF && paths.ignoresSmallLights[path] > 0 && paths.bounces[path] > 0) {
            return;
        }
        float ratio = lightPdf / paths.pdf[path];
        Vector3Array throughput = paths.weight;
        add(
                paths,
                path,
                radiance.mul(throughput.x[path], throughput.y[path], throughput.z[path])
                        .mul(1 / (1 + ratio * ratio)));
    }
}
