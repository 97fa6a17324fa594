package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** The twin of {@code LightStructs.cuh}. */
public final class LightStructs {
    private LightStructs() {}

    /** The rows, and each row's columns, are cumulative shares from 0 to 1. */
    public record EnvironmentLight(
            DeviceBuffer texels,
            int width,
            int height,
            DeviceBuffer rows,
            DeviceBuffer columns,
            int rowCount,
            int columnCount) {}

    /** Its brightness has a pointer for each placement, to a float for each triangle. */
    public record MeshLights(
            DeviceBuffer brightness,
            DeviceBuffer placements,
            DeviceBuffer triangles,
            DeviceBuffer byPower,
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
            DeviceBuffer environment,
            DeviceBuffer meshes,
            DeviceBuffer punctual,
            int punctualCount,
            int kinds) {}
}
