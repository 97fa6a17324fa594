package org.niftrace.cuda.internal.upload;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.BlockWork;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.ModelStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.lsnif.internal.distance.BrickLattice;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.FeatureTable;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Uploads models and their parts. */
public final class ModelUploader {
    private static final ModelStructs.VoxelGrid NO_VOXELS =
            new ModelStructs.VoxelGrid(new Vector3f(), new Vector3f(), 0, DeviceBuffer.NULL);
    private static final ModelStructs.DistanceGrid NO_DISTANCES =
            new ModelStructs.DistanceGrid(new Vector3f(), 0, 0, 0, 0, 0, DeviceBuffer.NULL, DeviceBuffer.NULL);

    private final Device device;
    private final Memory memory;
    private final Map<NeuralGeometry, ModelStructs.Model> uploaded = new HashMap<>();

    public ModelUploader(Device device, Memory memory) {
        this.device = device;
        this.memory = memory;
    }

    public ModelStructs.Proxy upload(Proxy proxy) {
        List<ModelStructs.Model> parts =
                proxy.parts().stream().map(this::upload).toList();
        return new ModelStructs.Proxy(memory.upload(ModelStructs.Model.class, parts), parts.size(), proxy.materials());
    }

    /** The copies of a part share all but their transform. */
    public ModelStructs.Model upload(NeuralPart part) {
        Matrix4x3fc toModel = part.toModel();
        if (toModel != null) {
            return Objects.requireNonNull(uploaded.get(part.geometry())).copiedBy(SceneStructs.Transform.of(toModel));
        }
        ModelStructs.Model original = uploadOriginal(part);
        uploaded.put(part.geometry(), original);
        return original;
    }

    private ModelStructs.Model uploadOriginal(NeuralPart part) {
        NeuralModel model = part.model();
        NeuralGeometry geometry = model.geometry();
        device.requireRoomFor(BlockWork.of(geometry.architecture()).sharedBytes());
        List<ModelStructs.HashLevel> levels = levelsOf(geometry.architecture());
        List<ModelStructs.FeatureTable> tables = new ArrayList<>();
        for (FeatureTable table : geometry.tables()) {
            tables.add(new ModelStructs.FeatureTable(
                    levels.get(tables.size()), table.scale(), memory.upload(table.entries())));
        }
        return new ModelStructs.Model(
                geometry.grid() instanceof VoxelGrid voxels ? upload(voxels) : NO_VOXELS,
                geometry.grid() instanceof DistanceGrid distances ? upload(distances) : NO_DISTANCES,
                memory.upload(part.slots()),
                memory.upload(ModelStructs.FeatureTable.class, tables),
                uploadFused(geometry.architecture(), geometry.weights()),
                model.clearance(),
                model.accuracy().normalDegrees(),
                part.albedoScale(),
                model.porous(),
                SceneStructs.Transform.of(new Matrix4x3f()));
    }

    public ModelStructs.VoxelGrid upload(VoxelGrid voxels) {
        GridSpace space = voxels.space();
        return new ModelStructs.VoxelGrid(
                space.corner(), space.voxelsPerUnit(), space.resolution(), memory.upload(voxels.leaps()));
    }

    /** For training. The number of weights is even, so the half-precision copy fills whole 32-bit words. */
    public ModelStructs.Network upload(Architecture shape, float[] weights) {
        List<ModelStructs.Layer> layers = Layer.of(shape).stream()
                .map(layer -> new ModelStructs.Layer(layer.offset(), layer.inputs(), layer.paddedColumns()))
                .toList();
        ModelStructs.Network network = new ModelStructs.Network(
                describe(shape),
                memory.upload(ModelStructs.Layer.class, layers),
                memory.upload(weights),
                memory.allocate(int.class, weights.length / 2));
        device.launch(
                Kernel.ROUND_WEIGHTS, weights.length, network.weights(), weights.length, network.roundedWeights());
        return network;
    }

    public static List<ModelStructs.HashLevel> levelsOf(Architecture shape) {
        return HashLevel.of(shape).stream()
                .map(level -> new ModelStructs.HashLevel(level.hashBits(), level.cellsPerVoxel(), level.rowStep()))
                .toList();
    }

    private ModelStructs.FusedNetwork uploadFused(Architecture shape, float[] weights) {
        FusedWeights fused = new FusedWeights(shape, weights);
        return new ModelStructs.FusedNetwork(
                describe(shape),
                BlockWork.of(shape).width(),
                BlockWork.outputRowOf(shape),
                memory.upload(fused.words.toIntArray()),
                memory.upload(fused.biases.toFloatArray()));
    }

    private ModelStructs.DistanceGrid upload(DistanceGrid grid) {
        BrickLattice lattice = grid.lattice;
        return new ModelStructs.DistanceGrid(
                lattice.corner(),
                lattice.cellsPerUnit(),
                lattice.bricksX(),
                lattice.bricksY(),
                lattice.bricksZ(),
                grid.firstFiller(),
                memory.upload(grid.entries),
                memory.upload(grid.samples));
    }

    private static ModelStructs.Architecture describe(Architecture shape) {
        return new ModelStructs.Architecture(
                shape.runWise(),
                shape.points(),
                shape.levels(),
                shape.features(),
                shape.width(),
                shape.hiddenLayers(),
                shape.materials(),
                shape.segments(),
                shape.directionInput(),
                shape.headStartInput(),
                shape.lengthInput(),
                shape.inputs(),
                shape.positionOutput(),
                shape.normalOutput(),
                shape.albedoOutput(),
                shape.materialOutput(),
                shape.outputs());
    }
}
