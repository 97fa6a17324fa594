package org.niftrace.engine.internal.plan;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.scene.LearnedLook;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;

/** What decides an object's models, so that objects which agree in it can share them. Unlike a {@link PlanKey}, it reads no triangle. */
record ModelInputs(
        Mesh mesh, @Nullable Splats splats, @Nullable Path model, boolean forced, LearnedLook look) {
    static ModelInputs of(SceneObject object, PlannedScene scene) {
        return new ModelInputs(
                object.mesh(),
                object.splats(),
                object.model(),
                scene.forced().contains(object),
                LearnedLook.of(object));
    }
}
