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
            int columnCount) {}

    /**
     * The emissive triangles. {@code placements} and {@code triangles} identify each, and {@code byPower} is their CDF.
     *
     * @param brightness indexed by placement number and then by triangle
     */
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
