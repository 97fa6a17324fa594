package org.niftrace.cuda.internal.upload;

import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.splats.internal.raster.Veil;
import org.niftrace.wavefront.internal.Shot;

/** Brings what the CPU's splat rasterizer has blended to the device. */
public final class VeilUploader {
    private static final int WORDS = Layout.of(QueueStructs.Veil.class).size() / Integer.BYTES;

    private VeilUploader() {}

    /** In the order of the paths: pixel by pixel, and within a pixel by the shot's samples. */
    public static DeviceBuffer upload(Veil veil, GBuffer surfaces, Shot shot, Region pixels, Memory memory) {
        SamplePass pass = shot.pass();
        Ray ray = new Ray();
        return memory.uploadInts(pixels.area() * shot.samples() * WORDS, place -> {
            int pixel = place / WORDS / shot.samples();
            int number = shot.from() + place / WORDS % shot.samples();
            int column = (pixels.left() + pixel % pixels.width()) * pass.columns() + pass.columnOf(number);
            int row = (pixels.top() + pixel / pixels.width()) * pass.rows() + pass.rowOf(number);
            int at = surfaces.index(column, row);
            int word = place % WORDS;
            return switch (word) {
                case 0, 1, 2 -> Float.floatToRawIntBits(veil.light.along(word)[at]);
                case 3, 4, 5 -> Float.floatToRawIntBits(veil.passing.along(word - 3)[at]);
                case 6 -> Float.floatToRawIntBits(veil.opacity[at]);
                case 7 ->
                    Float.floatToRawIntBits(veil.depth[at]
                            / shot.rays()
                                    .aim(column, row, ray)
                                    .direction
                                    .dot(shot.rays().forward()));
                default -> veil.instance[at];
            };
        });
    }
}
