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
            int placeOutput,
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

    /** The tensor cores read the rounded weights, which are halves. The biases come from the floats. */
    public record Network(
            Architecture architecture,
            @CppType("const Layer*") DeviceBuffer layers,
            @CppType("const float*") DeviceBuffer weights,
            @CppType("const __half*") DeviceBuffer roundedWeights) {}

    /** A ray model has no entries. */
    public record DistanceGrid(
            Vector3fc corner,
            float cellsPerUnit,
            int bricksX,
            int bricksY,
            int bricksZ,
            int firstFiller,
            @CppType("const int*") DeviceBuffer entries,
            @CppType("const signed char*") DeviceBuffer samples) {}

    /** What rays meet in one object's place: the models of its parts. */
    public record Proxy(@CppType("const Model*") DeviceBuffer parts, int partCount, int materials) {}

    /** A surface model has no voxels. The slots are the object's, for each of its own. Only a copy's transform does anything. */
    public record Model(
            VoxelGrid voxels,
            DistanceGrid distances,
            @CppType("const int*") DeviceBuffer slots,
            @CppType("const FeatureTable*") DeviceBuffer tables,
            Network network,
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

    /** Its gradients are 64-bit sums in fixed point. */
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

    /** The point from which a thread's next ray from the surface leaves. */
    public record SurfaceStart(Vector3fc origin, Vector3fc normal, boolean exists) {}

    public record LabelledRay(QueueStructs.Ray ray, QueueStructs.ModelHit truth) {}
}
