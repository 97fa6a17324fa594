package org.niftrace.splats.internal.trace;

import java.util.Objects;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Trainer;

/** Trains LSNIF models on splats. Such a model is porous, and its albedo is their colour in sRGB. */
public final class SplatModels {
    private SplatModels() {}

    /** Takes an object that has splats. It runs on the CPU. */
    public static NeuralModel train(
            SceneObject object, TrainingSettings settings, Workers workers, ProgressListener listener) {
        Splats splats = Objects.requireNonNull(object.splats());
        GaussianBvh bvh = new GaussianBvh(splats, workers);
        return Trainer.train(
                object,
                SplatVoxels.of(splats, settings.voxels()),
                () -> new SplatRays(bvh),
                settings.suitedTo(object),
                workers,
                listener);
    }
}
