package org.niftrace.wavefront.internal.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;

/** The CPU's BVHs for a scene that may move from frame to frame. They are built when they are first asked for. */
public final class MovingBvhs {
    private final Workers workers;
    private final ProgressListener listener;
    private @Nullable TracedScene scene;
    private @Nullable SceneBvhs bvhs;

    public MovingBvhs(Workers workers, ProgressListener listener) {
        this.workers = workers;
        this.listener = listener;
    }

    /** Each scene must be the first one, or moved from it. */
    public SceneBvhs of(TracedScene frame) {
        if (bvhs == null) {
            bvhs = new SceneBvhs(frame, workers, listener);
        } else if (!frame.equals(scene)) {
            bvhs = bvhs.movedTo(frame, workers);
        }
        scene = frame;
        return bvhs;
    }
}
