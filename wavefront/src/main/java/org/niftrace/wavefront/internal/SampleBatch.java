package org.niftrace.wavefront.internal;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.splats.internal.raster.SplatRasterizer;

/**
 * Some consecutive samples of one pass.
 *
 * @param visibility finds the camera's hits; null if its rays are traced
 * @param splats blends the splats in front of those hits; null without them, or without splats
 * @param from the number of the first sample
 * @param to the number after the last
 */
public record SampleBatch(
        SamplePass pass,
        CameraRays rays,
        Rasterizer.@Nullable Pass visibility,
        SplatRasterizer.@Nullable Pass splats,
        int from,
        int to) {
    /** The samples of one pixel. */
    public int samples() {
        return to - from;
    }

    /** Makes a G-buffer stand for the batch's samples in some pixels. */
    public void aim(GBuffer buffer, Region pixels) {
        int rows =
                IntStream.range(from, to).map(sample -> 1 << pass.rowOf(sample)).reduce(0, (all, row) -> all | row);
        buffer.moveTo(pixels.samplesOf(pass), row -> (rows >> (row % pass.rows()) & 1) == 1);
    }
}
