package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.SampleBatch;
import org.niftrace.wavefront.internal.film.Film;

/** The samples of one batch in one tile. The G-buffer and the splat layer cover the tile if the batch is rasterized. */
public record TileJob(
        FrameSpec frame,
        SampleBatch batch,
        Region pixels,
        GBuffer buffer,
        @Nullable SplatLayer splatLayer,
        Film film) {
    boolean isTraced() {
        return batch.visibility() == null;
    }

    /** The number in the picture of one of the tile's pixels. */
    int inPicture(int pixel) {
        return (pixels.top() + pixel / pixels.width()) * film.width() + pixels.left() + pixel % pixels.width();
    }
}
