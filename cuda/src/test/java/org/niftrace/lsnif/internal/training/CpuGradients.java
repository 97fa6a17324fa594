package org.niftrace.lsnif.internal.training;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;

/** Labelled rays with the CPU's gradients for them: the network's first, then each level's. */
public record CpuGradients(RayBatch rays, HitBatch truth, List<float[]> gradients) {
    public static CpuGradients of(TrainingJob job, int count) {
        RayBatch rays = new RayBatch(count);
        HitBatch truth = new HitBatch(count);
        job.sampler().copy().sample(new SplittableRandom(1), count, rays, truth);
        Parameters parameters = job.parameters();
        Gradients shard = new Gradients(parameters.architecture);
        new GradientPass(parameters, job.voxels(), job.sampler().isRoom()).compute(rays, truth, shard);
        List<float[]> gradients = new ArrayList<>(List.of(shard.network));
        for (int level = 0; level < parameters.levels.size(); level++) {
            TrainedLevel trained = parameters.levels.get(level);
            trained.scatter(shard.levels.get(level), 0, trained.layout.entries());
            gradients.add(trained.table.gradients());
        }
        return new CpuGradients(rays, truth, gradients);
    }
}
