package org.niftrace.splats.internal.trace;

import java.util.Objects;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Trains LSNIF models on splats. Such a model is porous, and its albedo is their colour in sRGB. */
public final class SplatModels {
    private SplatModels() {}

    /** Trains on the CPU. The object must have splats. */
    public static NeuralModel train(
            SceneObject object, TrainingSettings settings, Workers workers, ProgressListener listener) {
        Splats splats = Objects.requireNonNull(object.splats());
        GaussianBvh bvh = new GaussianBvh(splats, workers);
        VoxelGrid voxels = SplatVoxels.of(splats, settings.voxels());
        return Trainer.train(object, voxels, () -> new SplatRays(bvh), settings.suitedTo(object), workers, listener);
    }
}
