package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;

/** Stage 1: starts paths from a tile of the G-buffer, as camera rays that already have their hits. */
final class CameraStage {
    private final TileSamples samples;
    private final Ray ray = new Ray();
    private final Vector3f fullWeight = new Vector3f(1);

    CameraStage(TileSamples samples) {
        this.samples = samples;
    }

    /** Fills the queue with whole pixels from {@code firstPixel} on, and returns the first that did not fit. */
    int run(TileJob job, int firstPixel, RayQueue paths) {
        int room = (paths.rays.capacity() - paths.size()) / job.pass().samples();
        int endPixel = Math.min(job.pixels().area(), firstPixel + room);
        for (int pixel = firstPixel; pixel < endPixel; pixel++) {
            startPixel(job, pixel, paths);
        }
        return endPixel;
    }

    private void startPixel(TileJob job, int pixel, RayQueue paths) {
        SamplePass pass = job.pass();
        GBuffer buffer = job.buffer();
        int x = job.pixels().left() + pixel % job.pixels().width();
        int y = job.pixels().top() + pixel / job.pixels().width();
        int pixelKey =
                Hashes.combine(job.frame().seedKey(), y * job.frame().view().width() + x);
        int withinPixel = 0;
        for (int sampleY = y * pass.rows(); sampleY < (y + 1) * pass.rows(); sampleY++) {
            for (int sampleX = x * pass.columns(); sampleX < (x + 1) * pass.columns(); sampleX++) {
                int sample = pixel * pass.samples() + withinPixel;
                samples.pixelKey[sample] = pixelKey;
                samples.number[sample] = pass.firstSample() + withinPixel++;
                samples.radiance.set(sample, 0, 0, 0);
                job.frame().view().direction(pass, sampleX, sampleY, ray.direction);
                int index = paths.add(ray, sample, 0, fullWeight);
                paths.density[index] = Float.POSITIVE_INFINITY;
                paths.diffused[index] = false;
                int seen = buffer.index(sampleX, sampleY);
                paths.recordTriangle(
                        index, buffer.instance[seen], buffer.triangle[seen], buffer.u[seen], buffer.v[seen]);
            }
        }
    }
}
