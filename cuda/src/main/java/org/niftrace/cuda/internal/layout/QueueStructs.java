package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** The wavefront's work items and queues in device memory. */
public final class QueueStructs {
    private QueueStructs() {}

    public record Ray(Vector3fc origin, Vector3fc direction, float maxDistance) {}

    /** A triangle and barycentric coordinates on it. A G-buffer texel has the same layout. */
    public record Hit(int instance, int triangle, float u, float v) {}

    /** A model's predicted hit, in object space. {@code part} is the model's index in its proxy. */
    public record ModelHit(float distance, Vector3fc normal, Vector3fc albedo, int materialSlot, int part) {}

    /** A path's state. The CPU's {@code RayQueue} describes the fields, and its {@code PaneStage} the last three. */
    public record Path(
            int sample,
            Vector3fc weight,
            float pdf,
            boolean diffused,
            int sourceInstance,
            int sourceTriangle,
            int lastSide,
            int lastModelled,
            boolean leavesModel,
            Vector3fc arrival,
            boolean ignoresSmallLights,
            float portalPdf,
            Vector3fc sourcePoint,
            Vector3fc sourceNormal,
            float length,
            int owner,
            float paneUniform) {}

    public record Sample(
            Vector3fc radiance,
            Vector3fc indirect,
            @CppType("unsigned") int pixelKey,
            int number,
            boolean startsWide) {}

    /** Parallel arrays of rays. {@code size} points to a counter. Shadow rays have no {@code predicted} hits. */
    public record RayQueue(
            @CppType("Ray*") DeviceBuffer rays,
            @CppType("Path*") DeviceBuffer paths,
            @CppType("Hit*") DeviceBuffer hits,
            @CppType("ModelHit*") DeviceBuffer predicted,
            @CppType("int*") DeviceBuffer size,
            boolean shadows) {}

    /** A filled queue, whose paths have all bounced the same number of times. */
    public record Wave(RayQueue queue, @CppType("Sample*") DeviceBuffer samples, int size, int bounces) {}

    /** A ray, and a neural instance whose box it crosses. */
    public record Pair(int ray, int instance) {}

    /**
     * The pairs that one round of the broad phase lists, and each ray's state between rounds.
     *
     * @param wanted counts the pairs, including those that did not fit
     */
    public record PairList(
            @CppType("Pair*") DeviceBuffer pairs,
            @CppType("int*") DeviceBuffer wanted,
            int capacity,
            @CppType("int*") DeviceBuffer listedOfRay,
            @CppType("unsigned long long*") DeviceBuffer nearestOfRay) {}

    /** Pairs sorted by model. The three int arrays have an entry for each model, and one for the end. */
    public record SortedPairs(
            @CppType("Pair*") DeviceBuffer pairs,
            @CppType("ModelHit*") DeviceBuffer hits,
            @CppType("int*") DeviceBuffer counts,
            @CppType("int*") DeviceBuffer firstPairs,
            @CppType("int*") DeviceBuffer firstBlocks) {}

    /**
     * A rectangle of pixels, each with {@code samples} samples numbered from {@code firstSample}. They belong to a pass
     * that divides each pixel into {@code columns} by {@code rows} strata.
     */
    public record Tile(
            int left,
            int top,
            int width,
            int height,
            int columns,
            int rows,
            int firstOfPass,
            int firstSample,
            int samples,
            int pictureWidth,
            @CppType("unsigned") int seedKey) {}

    public record CameraRays(
            int projection,
            Vector3fc eye,
            Vector3fc right,
            Vector3fc down,
            Vector3fc forward,
            float firstX,
            float firstY,
            float stepX,
            float stepY,
            float rim) {}

    /** A tile's rasterized hits, if any: in OpenGL's texture as a surface object, or else in the four arrays. */
    public record GBuffer(
            boolean exists,
            @CppType("unsigned long long") long surface,
            @CppType("const int*") DeviceBuffer instances,
            @CppType("const int*") DeviceBuffer triangles,
            @CppType("const float*") DeviceBuffer us,
            @CppType("const float*") DeviceBuffer vs) {
        public static final GBuffer NONE = withoutArrays(false, 0);

        public static GBuffer inTexture(long surface) {
            return withoutArrays(true, surface);
        }

        private static GBuffer withoutArrays(boolean exists, long surface) {
            return new GBuffer(
                    exists, surface, DeviceBuffer.NULL, DeviceBuffer.NULL, DeviceBuffer.NULL, DeviceBuffer.NULL);
        }
    }

    /** The splats in front of a sample's hit, as in the CPU's {@code SplatLayer}. The distance is along the ray. */
    public record SplatLayer(Vector3fc light, Vector3fc passing, float opacity, float distance, int instance) {}
}
