package org.niftrace.lsnif.internal.training;

import java.util.SplittableRandom;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/**
 * What an {@link Optimizer} starts from.
 *
 * @param sampler knows where the object's rays start; each thread needs a copy
 * @param batch the rays of one step
 * @param random the random stream, which the optimizer owns
 */
public record TrainingJob(
        SceneObject object,
        VoxelGrid voxels,
        RaySampler sampler,
        Parameters parameters,
        int batch,
        SplittableRandom random) {}
