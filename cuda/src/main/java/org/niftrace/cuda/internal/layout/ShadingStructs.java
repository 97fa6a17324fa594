package org.niftrace.cuda.internal.layout;

import org.joml.Vector3fc;

/** What the shading of one frame needs besides the scene and its lights, in device memory. */
public final class ShadingStructs {
    private ShadingStructs() {}

    /** An instance's solid glass of one material. */
    public record Body(
            int instance, @CppType("const Material*") DeviceBuffer material) {}

    /** One path's state, as in the CPU's {@code MediumTracker}, and the relative index of its hit. */
    public record Media(int insideDepth, int beyondDepth, Vector3fc crossing, float wavelength, float relativeIor) {}

    /**
     * All null without solid glass. The CPU's {@code GlassBodies} describes the last two.
     *
     * @param bodies for each sample, the stack of those that it is inside, and then of those beyond its hit
     */
    public record Glass(
            @CppType("Media*") DeviceBuffer media,
            @CppType("Body*") DeviceBuffer bodies,
            @CppType("const int*") DeviceBuffer closed,
            boolean mayTouch) {}

    /** The CPU's {@code FrameSpec} describes the first five. */
    public record Shading(
            int maxBounces,
            float clamp,
            boolean regularizes,
            float coneWidth,
            float coneSpread,
            LightStructs.LightGuide guide,
            Glass glass) {}
}
