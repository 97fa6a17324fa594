package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.wavefront.internal.SampleBatch;

/** Stage 1: starts a tile's paths as camera rays. Their hits come from the G-buffer, unless the frame traces them. */
final class CameraStage {
    private final TileSamples samples;
    private final Ray ray = new Ray();

    /** Where each sample of the batch lies on its pixel's grid. */
    private final int[] columns = new int[SamplePass.MAX_SIDE * SamplePass.MAX_SIDE];

    private final int[] rows = new int[columns.length];

    CameraStage(TileSamples samples) {
        this.samples = samples;
    }

    /** Fills the queue with whole pixels from {@code firstPixel} on, and returns the first that did not fit. Stopped pixels get no rays. */
    int run(TileJob job, int firstPixel, RayQueue paths) {
        SampleBatch batch = job.batch();
        for (int place = 0; place < batch.samples(); place++) {
            columns[place] = batch.pass().columnOf(batch.from() + place);
            rows[place] = batch.pass().rowOf(batch.from() + place);
        }
        int room = (paths.rays.capacity() - paths.size()) / batch.samples();
        int endPixel = firstPixel;
        int first = paths.size();
        for (; endPixel < job.pixels().area() && room > 0; endPixel++) {
            if (!job.film().isStopped(job.inPicture(endPixel))) {
                startPixel(job, endPixel, paths);
                room--;
            }
        }
        paths.markAsFirstRays(first, paths.size());
        if (job.isTraced()) {
            paths.markAsUntraced(first, paths.size());
        }
        return endPixel;
    }

    private void startPixel(TileJob job, int pixel, RayQueue paths) {
        SampleBatch batch = job.batch();
        GBuffer buffer = job.buffer();
        SplatLayer splatLayer = job.splatLayer();
        int left = (job.pixels().left() + pixel % job.pixels().width())
                * batch.pass().columns();
        int top = (job.pixels().top() + pixel / job.pixels().width())
                * batch.pass().rows();
        int pixelKey = Hashes.combine(job.frame().seedKey(), job.inPicture(pixel));
        for (int place = 0; place < batch.samples(); place++) {
            int sample = pixel * batch.samples() + place;
            samples.pixelKey[sample] = pixelKey;
            samples.number[sample] = batch.from() + place;
            samples.radiance.set(sample, 0, 0, 0);
            batch.rays().aim(left + columns[place], top + rows[place], ray);
            int index = paths.rays.add(ray);
            float weight = ray.maxDistance > 0 ? 1 : 0;
            paths.sample[index] = sample;
            paths.weight.set(index, weight, weight, weight);
            if (!job.isTraced()) {
                int seen = buffer.index(left + columns[place], top + rows[place]);
                paths.recordTriangle(
                        index, buffer.instance[seen], buffer.triangle[seen], buffer.u[seen], buffer.v[seen]);
                if (splatLayer != null) {
                    samples.placeInSplatLayer[sample] = seen;
                    samples.radiance.copy(sample, splatLayer.light, seen);
                    paths.weight.copy(index, splatLayer.passing, seen);
                }
            }
        }
    }
}
