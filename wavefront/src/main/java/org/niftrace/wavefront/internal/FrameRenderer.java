package org.niftrace.wavefront.internal;

import java.time.Duration;
import java.util.List;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.scene.MovingBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Renders frames of one scene on one kind of processor. */
public interface FrameRenderer extends AutoCloseable {
    /**
     * One frame that is being rendered. No sample's value depends on the batches and regions that it is taken in. If its device fails,
     * the film is left counting just the samples that its sums hold, so that another renderer can go on.
     */
    interface ActiveFrame extends AutoCloseable {
        /** Cuts the picture into the regions that are best taken at once. */
        List<Region> regions(SamplePass pass);

        /** Adds a batch's samples, in order, to those pixels of a region, or of a part of one, that have not stopped. */
        void render(SampleBatch batch, Region pixels);

        /** Brings the film's sums up to date. */
        default void flush() {}

        /** The camera, bounce and shadow rays so far. */
        long rays();

        /** What has gone into rasterizing so far. */
        Duration rasterTime();

        @Override
        default void close() {}
    }

    /** Starts a frame of the renderer's first scene, or of one that was moved from it. The film may hold samples. */
    ActiveFrame begin(TracedScene scene, FrameSpec frame, Film film);

    /** Goes on with the frame that was begun last and has been closed, at another time within its shutter. It learns nothing anew. */
    default ActiveFrame resume(TracedScene scene, FrameSpec frame, Film film) {
        return begin(scene, frame, film);
    }

    /** Builds what a moved or edited scene needs now, and not when its first frame begins. */
    void prepare(TracedScene scene);

    /** The BVHs through which the CPU traces its scenes, which a GPU builds only when asked. */
    MovingBvhs cpuBvhs();

    /** The memory of all BVHs and models. */
    long accelerationBytes();

    @Override
    default void close() {}
}
