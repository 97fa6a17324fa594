package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** The wavefront's work items and queues in device memory. */
public final class QueueStructs {
    private QueueStructs() {}

    public record Ray(Vector3fc origin, Vector3fc direction, float maxDistance) {}

    /** A point of a triangle, which is also a texel of the G-buffer. */
    public record Hit(int instance, int triangle, float u, float v) {}

    /** In object space. The part is that of the stand-in whose model predicted it. */
    public record ModelHit(float distance, Vector3fc normal, Vector3fc albedo, int materialSlot, int part) {}

    /** What a ray's path carries, as in the CPU's queue. */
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
            Vector3fc arrival) {}

    public record Sample(
            Vector3fc radiance,
            Vector3fc indirect,
            @CppType("unsigned") int pixelKey,
            int number,
            boolean startsWide) {}

    /** Its size is a counter on the device. A queue of shadow rays has no predicted hits. */
    public record RayQueue(
            @CppType("Ray*") DeviceBuffer rays,
            @CppType("Path*") DeviceBuffer paths,
            @CppType("Hit*") DeviceBuffer hits,
            @CppType("ModelHit*") DeviceBuffer predicted,
            @CppType("int*") DeviceBuffer size,
            boolean shadows) {}

    /** A queue that has been filled, with paths that have all scattered equally often. */
    public record Wave(RayQueue queue, @CppType("Sample*") DeviceBuffer samples, int size, int bounces) {}

    public record Pair(int ray, int instance) {}

    /**
     * One round's pairs, and what each ray remembers between the rounds.
     *
     * @param wanted counts the pairs, and those that found no room
     */
    public record PairList(
            @CppType("Pair*") DeviceBuffer pairs,
            @CppType("int*") DeviceBuffer wanted,
            int capacity,
            @CppType("int*") DeviceBuffer listedOfRay,
            @CppType("unsigned long long*") DeviceBuffer nearestOfRay) {}

    /** The last three have an int for each model, and one more. */
    public record SortedPairs(
            @CppType("Pair*") DeviceBuffer pairs,
            @CppType("ModelHit*") DeviceBuffer hits,
            @CppType("int*") DeviceBuffer counts,
            @CppType("int*") DeviceBuffer firstPairs,
            @CppType("int*") DeviceBuffer firstWarps) {}

    /**
     * A rectangle of pixels, each with so many samples from the first on, out of a pass that has these columns and
     * rows.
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

    /** A tile's hits, if they are rasterized: uploaded ones, or else OpenGL's texture as a surface object. */
    public record GBuffer(
            boolean exists,
            @CppType("unsigned long long") long surface,
            @CppType("const Hit*") DeviceBuffer uploaded) {}

    /** What the splats in front of a sample's hit do; see the CPU's. The distance is along the sample's ray. */
    public record SplatLayer(Vector3fc light, Vector3fc passing, float opacity, float distance, int instance) {}

    /** Its sums are doubles, in a plane for each channel. */
    public record Film(@CppType("double*") DeviceBuffer sums, int pixels, int firstSample, boolean hasFeatures) {}
}
