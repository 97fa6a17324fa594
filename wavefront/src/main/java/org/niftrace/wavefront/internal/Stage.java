package org.niftrace.wavefront.internal;

import java.util.Map;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** A scene at one frame, ready to be traced. Immutable. */
public record Stage(TracedScene traced, Lights lights) {
    /** Takes a planned scene without keys, and the models of its neural objects. */
    public static Stage of(Scene scene, Map<SceneObject, Proxy> models, ProgressListener listener) {
        TracedScene traced = new TracedScene(scene, models, listener);
        return new Stage(traced, new Lights(scene, traced));
    }

    /** The same scene at another frame. It shares all that does not move. */
    public Stage movedTo(Scene frame) {
        TracedScene moved = traced.movedTo(frame);
        return new Stage(moved, lights.movedTo(frame, moved));
    }
}
