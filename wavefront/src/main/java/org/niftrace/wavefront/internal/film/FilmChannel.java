package org.niftrace.wavefront.internal.film;

import java.util.List;

/** What a film sums for each pixel. All but the colour are the <i>features</i>, which most films lack. */
public enum FilmChannel {
    RED("R"),
    GREEN("G"),
    BLUE("B"),
    ALBEDO_RED("albedo.R"),
    ALBEDO_GREEN("albedo.G"),
    ALBEDO_BLUE("albedo.B"),
    NORMAL_X("normal.X"),
    NORMAL_Y("normal.Y"),
    NORMAL_Z("normal.Z"),
    /** Distance from the camera, over the samples that hit. */
    DEPTH("depth.Z"),
    ALPHA("alpha.A"),
    /** The part of the colour that has scattered twice or more, and is not seen in a mirror or through glass. */
    INDIRECT_RED("indirect.R"),
    INDIRECT_GREEN("indirect.G"),
    INDIRECT_BLUE("indirect.B"),
    /** The second moment of a sample's direct light, summed over the colours, from which the denoiser estimates variance. */
    DIRECT_POWER("power.direct"),
    INDIRECT_POWER("power.indirect"),
    /** Not a sum: the instance that the film's first sample hit, or -1. */
    INSTANCE("instance.id");

    public static final List<FilmChannel> COLOR = List.of(RED, GREEN, BLUE);
    public static final List<FilmChannel> ALBEDO = List.of(ALBEDO_RED, ALBEDO_GREEN, ALBEDO_BLUE);
    public static final List<FilmChannel> INDIRECT = List.of(INDIRECT_RED, INDIRECT_GREEN, INDIRECT_BLUE);
    public static final List<FilmChannel> NORMAL = List.of(NORMAL_X, NORMAL_Y, NORMAL_Z);

    /** Its name in an EXR file. */
    public final String label;

    FilmChannel(String label) {
        this.label = label;
    }
}
