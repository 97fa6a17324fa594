package org.niftrace.lsnif.internal.model;

import java.util.List;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.FeatureTable;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** The trained parts of a model, which are all that a ray query needs. Nothing changes them. */
public final class NeuralGeometry {
    private final Architecture architecture;
    private final VoxelGrid voxels;
    private final List<FeatureTable> tables;
    private final float[] weights;

    /** By layer, with a row for each output. */
    private final List<Matrix> layerWeights;

    public NeuralGeometry(Architecture architecture, VoxelGrid voxels, List<FeatureTable> tables, float[] weights) {
        this.architecture = architecture;
        this.voxels = voxels;
        this.tables = List.copyOf(tables);
        this.weights = weights;
        layerWeights = Layer.of(architecture).stream()
                .map(layer -> layer.within(weights).transposed())
                .toList();
    }

    public Architecture architecture() {
        return architecture;
    }

    public VoxelGrid voxels() {
        return voxels;
    }

    /** The bytes that it takes in memory. */
    public long bytes() {
        long entries =
                tables.stream().mapToLong(table -> table.entries().length).sum();
        return voxels.bytes() + entries * Integer.BYTES + (long) weights.length * Float.BYTES;
    }

    public List<FeatureTable> tables() {
        return tables;
    }

    /** Its own array, laid out by {@link Layer}, which must not be changed. */
    public float[] weights() {
        return weights;
    }

    Matrix weightsOf(int layer) {
        return layerWeights.get(layer);
    }
}
