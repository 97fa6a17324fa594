package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** A scene's lights in device memory. */
public final class LightStructs {
    private LightStructs() {}

    /** The rows, and each row's columns, are cumulative shares from 0 to 1. */
    public record EnvironmentLight(
            @CppType("const Vec3*") DeviceBuffer texels,
            int width,
            int height,
            @CppType("const float*") DeviceBuffer rows,
            @CppType("const float*") DeviceBuffer columns,
            int rowCount,
            int columnCount) {}

    /** Its brightness has a pointer for each placement, to a float for each triangle. */
    public record MeshLights(
            @CppType("const float* const*") DeviceBuffer brightness,
            @CppType("const int*") DeviceBuffer placements,
            @CppType("const int*") DeviceBuffer triangles,
            @CppType("const float*") DeviceBuffer byPower,
            int count,
            double inversePower) {}

    public record PunctualLight(
            boolean directional,
            Vector3fc position,
            Vector3fc axis,
            Vector3fc strength,
            float range,
            float coneScale,
            float coneOffset) {}

    public record Lights(
            Vector3fc environmentColor,
            @CppType("const EnvironmentLight*") DeviceBuffer environment,
            @CppType("const MeshLights*") DeviceBuffer meshes,
            @CppType("const PunctualLight*") DeviceBuffer punctual,
            int punctualCount,
            int kinds) {}
}
