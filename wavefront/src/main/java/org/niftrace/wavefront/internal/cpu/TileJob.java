package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.SampleBatch;
import org.niftrace.wavefront.internal.film.Film;

/** One sample batch's samples in some pixels. The G-buffer covers them, unless the sample batch's rays are traced, and so does the splat layer if it has splats. */
public record TileJob(
        FrameSpec frame,
        SampleBatch sampleBatch,
        Region pixels,
        GBuffer buffer,
        @Nullable SplatLayer splatLayer,
        Film film) {
    boolean isTraced() {
        return sampleBatch.visibility() == null;
    }

    /** The number in the picture of one of the tile's pixels. */
    int inPicture(int pixel) {
        return (pixels.top() + pixel / pixels.width()) * film.width() + pixels.left() + pixel % pixels.width();
    }
}
