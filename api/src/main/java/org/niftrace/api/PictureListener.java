package org.niftrace.api;

import org.niftrace.core.ProgressListener;

/** A listener that also sees a picture while it is rendered. The finished picture is the same as without it. */
@FunctionalInterface
public interface PictureListener extends ProgressListener {
    /**
     * Gets the picture so far: first once every pixel has a sample, and then up to four times a second. With denoising, the built-in
     * denoiser has filtered it. The finished picture is not passed here, but returned.
     */
    void picture(Rendering soFar);
}
