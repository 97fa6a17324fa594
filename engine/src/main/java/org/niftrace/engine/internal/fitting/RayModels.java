package org.niftrace.engine.internal.fitting;

import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** Trains a ray model of an object, or finds it in a cache. */
@FunctionalInterface
public interface RayModels {
    NeuralModel of(SceneObject object, TrainingSettings settings, ProgressListener listener);
}
