package org.niftrace.api;

import java.nio.file.Path;
import java.time.Duration;
import org.niftrace.core.image.Image;
import org.niftrace.wavefront.internal.FrameRenderer;

/** A finished picture, and what it took. Immutable. */
public final class Rendering {
    private final FrameRenderer.Frame frame;
    private final Duration renderTime;

    Rendering(FrameRenderer.Frame frame, Duration renderTime) {
        this.frame = frame;
        this.renderTime = renderTime;
    }

    /** The radiance of each pixel. */
    public Image image() {
        return frame.image();
    }

    /** Short for {@code image().save(file)}. */
    public void save(Path file) {
        image().save(file);
    }

    /** The whole frame's time, without loading, training or building. */
    public Duration renderTime() {
        return renderTime;
    }

    /** The part of {@link #renderTime} that went into camera visibility. */
    public Duration rasterTime() {
        return frame.rasterTime();
    }

    /** The triangles left after culling, as the mean of the rasterizer's passes. */
    public long trianglesDrawn() {
        return frame.trianglesDrawn();
    }
}
