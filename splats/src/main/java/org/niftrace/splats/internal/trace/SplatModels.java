package org.niftrace.splats.internal.trace;

import java.util.BitSet;
import java.util.Objects;
import org.joml.RoundingMode;
import org.joml.Vector3f;
import org.joml.Vector3i;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Ellipsoid;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Trains LSNIF models on splats. Such a model is porous, and its albedo is their colour in sRGB. */
public final class SplatModels {
    private SplatModels() {}

    /** Takes an object that has splats. It runs on the CPU. */
    public static NeuralModel train(SceneObject object, TrainingSettings settings, Workers workers, ProgressListener listener) {
        Splats splats = Objects.requireNonNull(object.splats());
        GaussianBvh bvh = new GaussianBvh(splats, workers);
        return Trainer.train(object, voxelsOf(splats, settings.voxels()), () -> new SplatRays(bvh), settings, workers, listener);
    }

    /** Those that a splat's box touches. */
    private static VoxelGrid voxelsOf(Splats splats, int resolution) {
        GridSpace space = GridSpace.around(splats.bounds(), resolution);
        BitSet occupied = new BitSet();
        Ellipsoid ellipsoid = new Ellipsoid();
        for (int splat = 0; splat < splats.count(); splat++) {
            if (ellipsoid.set(splats, splat)) {
                Bounds box = ellipsoid.bounds();
                Vector3i low = voxelAt(space, box.minX(), box.minY(), box.minZ());
                Vector3i high = voxelAt(space, box.maxX(), box.maxY(), box.maxZ());
                for (int z = low.z; z <= high.z; z++) {
                    for (int y = low.y; y <= high.y; y++) {
                        for (int x = low.x; x <= high.x; x++) {
                            occupied.set(VoxelGrid.bit(resolution, x, y, z));
                        }
                    }
                }
            }
        }
        return new VoxelGrid(space, occupied);
    }

    private static Vector3i voxelAt(GridSpace space, double x, double y, double z) {
        Vector3f point = space.toGrid(new Vector3f((float) x, (float) y, (float) z));
        return new Vector3i(point, RoundingMode.FLOOR).max(new Vector3i()).min(new Vector3i(space.resolution() - 1));
    }
}
