package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** A scene's lights in device memory. */
public final class LightStructs {
    private LightStructs() {}

    /** An environment map, with the marginal CDF of its rows and a conditional CDF for each row's columns. */
    public record EnvironmentLight(
            @CppType("const Vec3*") DeviceBuffer texels,
            int width,
            int height,
            @CppType("const float*") DeviceBuffer rows,
            @CppType("const float*") DeviceBuffer columns,
            int rowCount,
            int columnCount,
            float turns) {}

    /** The CPU's record of this name describes the fields, as it does for the next ones. */
    public record LightNode(
            Vector3fc center,
            float radius,
            float share,
            Vector3fc axis,
            float cosSpread,
            float sinSpread,
            float cosFalloff,
            boolean twoSided,
            int parent,
            int child) {}

    public record LightTree(
            @CppType("const LightNode*") DeviceBuffer nodes,
            @CppType("const int*") DeviceBuffer nodeOfLeaf,
            float scale) {}

    public record MeshLights(
            LightTree tree,
            @CppType("const int*") DeviceBuffer placements,
            @CppType("const int*") DeviceBuffer triangles,
            @CppType("const int*") DeviceBuffer sorted,
            @CppType("const int*") DeviceBuffer runStarts,
            @CppType("const float*") DeviceBuffer cumulative,
            @CppType("const float*") DeviceBuffer pdfLengths,
            @CppType("const int*") DeviceBuffer backed,
            int count,
            int runCount) {}

    public record Lamp(
            Vector3fc position,
            Vector3fc axis,
            Vector3fc intensity,
            float range,
            float radius,
            float coneScale,
            float coneOffset) {}

    public record Lamps(
            LightTree tree, @CppType("const Lamp*") DeviceBuffer lamps, boolean haveSize) {}

    public record Sun(Vector3fc direction, Vector3fc radiance, float versine, boolean seenByCamera) {}

    public record Lights(
            Vector3fc environmentColor,
            @CppType("const EnvironmentLight*") DeviceBuffer environment,
            @CppType("const EnvironmentLight*") DeviceBuffer backdrop,
            @CppType("const MeshLights*") DeviceBuffer meshes,
            @CppType("const Lamps*") DeviceBuffer lamps,
            @CppType("const Sun*") DeviceBuffer suns,
            int sunCount) {}

    public record FocalBox(
            Vector3fc center, Vector3fc longAxis, Vector3fc middleAxis, Vector3fc shortAxis, float intensity) {}

    public record FocalBoxes(@CppType("const FocalBox*") DeviceBuffer boxes, int count) {}

    public record LightVisibility(
            Vector3fc corner,
            Vector3fc cellsPerUnit,
            @CppType("const float*") DeviceBuffer shares) {}

    public record LightGuide(LightVisibility visibility, FocalBoxes portals, FocalBoxes patches) {}
}
