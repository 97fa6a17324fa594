package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Workers;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.MovingBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Keeps what a frame's {@link PilotPass} learned, for the other times within its shutter. */
public final class FrameGuide {
    private LightGuide guide = LightGuide.NONE;
    private @Nullable Lights learnedOf;

    public void learn(TracedScene scene, MovingBvhs bvhs, Lights lights, FrameSpec frame, Workers workers) {
        guide = PilotPass.run(scene, bvhs, lights, frame, workers);
        learnedOf = lights;
    }

    /** A time at which a kind of light has come or gone goes without a guide. */
    public LightGuide of(Lights lights) {
        return learnedOf != null && lights.hasKindsOf(learnedOf) ? guide : LightGuide.NONE;
    }
}
