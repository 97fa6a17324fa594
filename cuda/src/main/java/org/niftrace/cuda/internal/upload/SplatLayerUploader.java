package org.niftrace.cuda.internal.upload;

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

/** Brings what the CPU's splat rasterizer has blended to the device. */
public final class SplatLayerUploader {
    private static final int WORDS = Layout.of(QueueStructs.SplatLayer.class).size() / Integer.BYTES;

    private SplatLayerUploader() {}

    /** In the order of the paths: pixel by pixel, and within a pixel by the sample batch's samples. */
    public static DeviceBuffer upload(
            SplatLayer splatLayer, GBuffer surfaces, SampleBatch sampleBatch, Region pixels, Memory memory) {
        SamplePass pass = sampleBatch.pass();
        Ray ray = new Ray();
        return memory.uploadInts(pixels.area() * sampleBatch.samples() * WORDS, place -> {
            int pixel = place / WORDS / sampleBatch.samples();
            int number = sampleBatch.from() + place / WORDS % sampleBatch.samples();
            int column = (pixels.left() + pixel % pixels.width()) * pass.columns() + pass.columnOf(number);
            int row = (pixels.top() + pixel / pixels.width()) * pass.rows() + pass.rowOf(number);
            int at = surfaces.index(column, row);
            int word = place % WORDS;
            return switch (word) {
                case 0, 1, 2 -> Float.floatToRawIntBits(splatLayer.light.along(word)[at]);
                case 3, 4, 5 -> Float.floatToRawIntBits(splatLayer.passing.along(word - 3)[at]);
                case 6 -> Float.floatToRawIntBits(splatLayer.opacity[at]);
                case 7 ->
                    Float.floatToRawIntBits(splatLayer.depth[at]
                            / sampleBatch
                                    .rays()
                                    .aim(column, row, ray)
                                    .direction
                                    .dot(sampleBatch.rays().forward()));
                default -> splatLayer.instance[at];
            };
        });
    }
}
