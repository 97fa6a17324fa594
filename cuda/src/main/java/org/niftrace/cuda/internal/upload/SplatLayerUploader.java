package org.niftrace.cuda.internal.upload;

import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.wavefront.internal.SampleBatch;

/** Uploads the splats that the CPU's rasterizer has blended, as {@link QueueStructs.SplatLayer} structs. */
public final class SplatLayerUploader {
    private static final int WORDS = Layout.of(QueueStructs.SplatLayer.class).size() / Integer.BYTES;

    private SplatLayerUploader() {}

    /** The result is in the order of the paths: by pixel, and within a pixel by sample. */
    public static DeviceBuffer upload(
            SplatLayer splatLayer, GBuffer surfaces, SampleBatch sampleBatch, Region pixels, Memory memory) {
        SamplePass pass = sampleBatch.pass();
        CameraRays rays = sampleBatch.rays();
        Ray ray = new Ray();
        return memory.uploadInts(pixels.area() * sampleBatch.samples() * WORDS, index -> {
            int pixel = index / WORDS / sampleBatch.samples();
            int number = sampleBatch.from() + index / WORDS % sampleBatch.samples();
            int column = (pixels.left() + pixel % pixels.width()) * pass.columns() + pass.columnOf(number);
            int row = (pixels.top() + pixel / pixels.width()) * pass.rows() + pass.rowOf(number);
            int at = surfaces.index(column, row);
            int word = index % WORDS;
            return switch (word) {
                case 0, 1, 2 -> Float.floatToRawIntBits(splatLayer.light.along(word)[at]);
                case 3, 4, 5 -> Float.floatToRawIntBits(splatLayer.passing.along(word - 3)[at]);
                case 6 -> Float.floatToRawIntBits(splatLayer.opacity[at]);
                case 7 -> {
                    float cosine = rays.aim(column, row, ray).direction.dot(rays.forward());
                    yield Float.floatToRawIntBits(splatLayer.depth[at] / cosine);
                }
                default -> splatLayer.instance[at];
            };
        });
    }
}
