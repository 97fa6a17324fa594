package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** The film in device memory, and what is kept of each sample for it. */
public final class FilmStructs {

    private FilmStructs() {}

    /**
     * The film's running sums, in one plane of pixels for each channel that it has.
     *
     * @param planeOfChannel by {@code FilmChannel}; -1 for one that the film lacks
     */
    public record Film(
            @CppType("double*") DeviceBuffer sums,
            @CppType("const int*") DeviceBuffer planeOfChannel,
            int pixels,
            int firstSample) {}

    /** The pixels of a tile that get samples, by their number in the tile. {@code numbers} is null if all do. */
    public record PixelList(@CppType("const int*") DeviceBuffer numbers, int size) {}

    /** A sample's guides for the denoiser. The CPU's {@code GuideStage} describes the fields. */
    public record Guide(
            Vector3fc albedo,
            Vector3fc normal,
            float depth,
            float weight,
            Vector3fc emitted,
            boolean isFollowed,
            boolean leavesGlass) {}
}
