package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** Neural models and their training state in device memory. */
public final class ModelStructs {
    private ModelStructs() {}

    public record Architecture(
            boolean runWise,
            int points,
            int levels,
            int features,
            int width,
            int hiddenLayers,
            int materials,
            int segments,
            int directionInput,
            int headStartInput,
            int lengthInput,
            int inputs,
            int positionOutput,
            int normalOutput,
            int albedoOutput,
            int materialOutput,
            int outputs) {}

    public record VoxelGrid(
            Vector3fc corner,
            Vector3fc voxelsPerUnit,
            int resolution,
            @CppType("const signed char*") DeviceBuffer leaps) {}

    public record HashLevel(int hashBits, int cellsPerVoxel, int rowStep) {}

    public record FeatureTable(
            HashLevel layout,
            float scale,
            @CppType("const unsigned*") DeviceBuffer entries) {}

    public record Layer(int offset, int inputs, int paddedColumns) {}

    /** An MLP in training. The tensor cores read {@code roundedWeights}; the biases come from the floats in {@code weights}. */
    public record Network(
            Architecture architecture,
            @CppType("const Layer*") DeviceBuffer layers,
            @CppType("const float*") DeviceBuffer weights,
            @CppType("const __half*") DeviceBuffer roundedWeights) {}

    /**
     * A trained MLP, layer after layer, with its weights as halves in the order in which lanes load them.
     *
     * @param width see {@link BlockWork}, as for {@code outputRow}
     */
    public record FusedNetwork(
            Architecture architecture,
            int width,
            int outputRow,
            @CppType("const uint4*") DeviceBuffer weights,
            @CppType("const float*") DeviceBuffer biases) {}

    /** A surface model's signed distance field. In a ray model, {@code entries} is null. */
    public record DistanceGrid(
            Vector3fc corner,
            float cellsPerUnit,
            int bricksX,
            int bricksY,
            int bricksZ,
            int firstFiller,
            @CppType("const int*") DeviceBuffer entries,
            @CppType("const signed char*") DeviceBuffer samples) {}

    /** The models that replace one object's triangles, one for each part of the object. */
    public record Proxy(@CppType("const Model*") DeviceBuffer parts, int partCount, int materials) {}

    /**
     * The model of one part. A ray model has {@code voxels}, and a surface model {@code distances}.
     *
     * @param slots maps the model's material slots to the object's
     * @param toModel from object space to the model's; the identity unless the part is a copy of another
     */
    public record Model(
            VoxelGrid voxels,
            DistanceGrid distances,
            @CppType("const int*") DeviceBuffer slots,
            @CppType("const FeatureTable*") DeviceBuffer tables,
            FusedNetwork network,
            float clearance,
            float normalDegrees,
            float albedoScale,
            boolean porous,
            SceneStructs.Transform toModel) {
        public Model copiedBy(SceneStructs.Transform transform) {
            return new Model(
                    voxels,
                    distances,
                    slots,
                    tables,
                    network,
                    clearance,
                    normalDegrees,
                    albedoScale,
                    porous,
                    transform);
        }
    }

    /** Parameters and their Adam moments. The gradients are sums in signed 32.32 fixed point. */
    public record Adam(
            @CppType("float*") DeviceBuffer parameters,
            @CppType("unsigned long long*") DeviceBuffer gradients,
            @CppType("float*") DeviceBuffer means,
            @CppType("float*") DeviceBuffer meanSquares,
            int count) {}

    public record TrainedLevel(HashLevel layout, Adam table) {}

    public record Parameters(
            Network network,
            @CppType("unsigned long long*") DeviceBuffer weightGradients,
            @CppType("const TrainedLevel*") DeviceBuffer levels) {}

    public record TrainedObject(
            @CppType("const ShadedMesh*") DeviceBuffer shadedMesh,
            SceneStructs.Bvh bvh,
            VoxelGrid voxels,
            float lift,
            boolean variedOrigins,
            boolean room,
            boolean sided,
            int materials) {}

    /** The surface point from which a thread's next training ray starts. */
    public record SurfaceStart(Vector3fc origin, Vector3fc normal, boolean exists) {}

    public record LabelledRay(QueueStructs.Ray ray, QueueStructs.ModelHit truth) {}
}
