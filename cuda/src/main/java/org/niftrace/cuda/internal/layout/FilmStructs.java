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

    /**
     * What is taken out of a sample for the compositor. The CPU's {@code BackgroundStage} describes the fields.
     *
     * @param sampledLight the unshadowed light of the catcher's shadow ray, and of an emitter that its next ray hit
     * @param foundLight the unshadowed light that the catcher's next ray finds
     */
    public record BackgroundSample(
            Vector3fc background,
            Vector3fc inFront,
            float sampledLight,
            float foundLight,
            boolean isOnCatcher,
            boolean hitsEmitter) {}

    /** {@code samples} is null unless the film is composited. */
    public record Background(@CppType("BackgroundSample*") DeviceBuffer samples, boolean showsEnvironment) {}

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
