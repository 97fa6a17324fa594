package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.splats.internal.raster.Veil;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.Shot;
import org.niftrace.wavefront.internal.film.Film;

/** One shot's samples in some pixels. The G-buffer covers them, unless the shot's rays are traced, and so does the veil if it has splats. */
public record TileJob(
        FrameSpec frame,
        Shot shot,
        Region pixels,
        GBuffer buffer,
        @Nullable Veil veil,
        Film film) {
    boolean isTraced() {
        return shot.visibility() == null;
    }

    /** The number in the picture of one of the tile's pixels. */
    int inPicture(int pixel) {
        return (pixels.top() + pixel / pixels.width()) * film.width() + pixels.left() + pixel % pixels.width();
    }
}
