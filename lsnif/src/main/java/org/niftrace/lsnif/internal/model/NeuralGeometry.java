package org.niftrace.lsnif.internal.model;

import java.util.List;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.FeatureTable;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.voxel.ModelGrid;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** The trained parts of a model, which are all that a ray query needs. Immutable. */
public final class NeuralGeometry {
    private final Architecture architecture;
    private final ModelGrid grid;
    private final List<FeatureTable> tables;
    private final float[] weights;

    /** By layer, with a row for each output. */
    private final List<Matrix> layerWeights;

    public NeuralGeometry(Architecture architecture, ModelGrid grid, List<FeatureTable> tables, float[] weights) {
        this.architecture = architecture;
        this.grid = grid;
        this.tables = List.copyOf(tables);
        this.weights = weights;
        layerWeights = Layer.of(architecture).stream()
                .map(layer -> layer.within(weights).transposed())
                .toList();
    }

    public Architecture architecture() {
        return architecture;
    }

    /** Voxels for a ray model, whose network finds the hits; distances for a surface model, whose network shades them. */
    public ModelGrid grid() {
        return grid instanceof DeferredGrid deferred ? deferred.get() : grid;
    }

    /** Unlike {@link #grid}, this and {@link #bounds} leave a grid in its file if it is still there. */
    public boolean isSurface() {
        return !(grid instanceof VoxelGrid);
    }

    public Bounds bounds() {
        return grid.bounds();
    }

    /** False while its grid is still in its file. */
    public boolean isInMemory() {
        return !(grid instanceof DeferredGrid deferred) || deferred.isRead();
    }

    /** The voxel grid. Only for a ray model. */
    public VoxelGrid voxels() {
        return (VoxelGrid) grid;
    }

    public long bytes() {
        return bytes(architecture, grid);
    }

    public static long bytes(Architecture architecture, ModelGrid grid) {
        long entries = HashLevel.of(architecture).stream()
                .mapToLong(HashLevel::entries)
                .sum();
        return grid.bytes() + entries * Integer.BYTES + (long) Layer.parameterCount(architecture) * Float.BYTES;
    }

    public List<FeatureTable> tables() {
        return tables;
    }

    /** The internal array, laid out by {@link Layer}. It must not be changed. */
    public float[] weights() {
        return weights;
    }

    Matrix weightsOf(int layer) {
        return layerWeights.get(layer);
    }
}
