package org.niftrace.api;

/** All samples were taken, and then the denoiser failed. The samples are not lost: see {@link #rendering}. */
public final class UnfinishedRenderException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Rendering rendering;

    UnfinishedRenderException(Rendering rendering, Throwable cause) {
        super("the denoiser failed: " + cause, cause);
        this.rendering = rendering;
    }

    /** The picture before denoising. */
    public Rendering rendering() {
        return rendering;
    }
}
