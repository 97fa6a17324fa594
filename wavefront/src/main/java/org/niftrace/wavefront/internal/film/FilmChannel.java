package org.niftrace.wavefront.internal.film;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a film sums for each pixel. Every film has the colour, and each of the other groups only if it is needed. */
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
    /** The second moment of a sample's light that is neither indirect nor emitted, summed over the colours. */
    DIRECT_POWER("power.direct"),
    INDIRECT_POWER("power.indirect"),
    /** Not a sum: the instance that the film's first sample hit, or -1. */
    INSTANCE("instance.id"),
    /** The part of the colour that has not scattered: the sky, emitters and splats as the camera sees them. */
    EMITTED_RED("emitted.R"),
    EMITTED_GREEN("emitted.G"),
    EMITTED_BLUE("emitted.B"),
    /** The guides are of a path's first surface that is no mirror or clear glass. They are 0 where light is only emitted. */
    GUIDE_RED("guide.albedo.R"),
    GUIDE_GREEN("guide.albedo.G"),
    GUIDE_BLUE("guide.albedo.B"),
    GUIDE_X("guide.normal.X"),
    GUIDE_Y("guide.normal.Y"),
    GUIDE_Z("guide.normal.Z"),
    /** The length of the path up to that surface. */
    GUIDE_DEPTH("guide.depth.Z"),
    /** The weight of a sample in the guides, which are weighted means. */
    GUIDE_WEIGHT("guide.weight"),
    /** The second moment of a sample's light, summed over the colours. */
    POWER("power.all"),
    /** The number of samples, which stays a sum when the film is resolved. */
    SAMPLES("samples.count"),
    /**
     * How much of the background shows, where the colour leaves it out. If the background is the environment, it is that radiance as
     * it shows through the shadow catcher.
     */
    BACKGROUND_RED("background.R"),
    BACKGROUND_GREEN("background.G"),
    BACKGROUND_BLUE("background.B"),
    /** The light that the shadow catcher sends to the camera, summed over the colours. */
    CATCHER_LIGHT("catcher.light"),
    /** The same with nothing in the way of its lights. */
    CATCHER_UNSHADOWED("catcher.unshadowed");

    public static final List<FilmChannel> COLOR = List.of(RED, GREEN, BLUE);
    public static final List<FilmChannel> ALBEDO = List.of(ALBEDO_RED, ALBEDO_GREEN, ALBEDO_BLUE);
    public static final List<FilmChannel> INDIRECT = List.of(INDIRECT_RED, INDIRECT_GREEN, INDIRECT_BLUE);
    public static final List<FilmChannel> NORMAL = List.of(NORMAL_X, NORMAL_Y, NORMAL_Z);
    public static final List<FilmChannel> EMITTED = List.of(EMITTED_RED, EMITTED_GREEN, EMITTED_BLUE);
    public static final List<FilmChannel> BACKGROUND = List.of(BACKGROUND_RED, BACKGROUND_GREEN, BACKGROUND_BLUE);
    public static final List<FilmChannel> GUIDE_ALBEDO = List.of(GUIDE_RED, GUIDE_GREEN, GUIDE_BLUE);
    public static final List<FilmChannel> GUIDE_NORMAL = List.of(GUIDE_X, GUIDE_Y, GUIDE_Z);

    /** Its name in an EXR file. */
    public final String label;

    FilmChannel(String label) {
        this.label = label;
    }

    /** The channels of a film that keeps the layers of the camera's hits, is denoised, or is sampled adaptively. */
    public static Set<FilmChannel> needed(boolean layers, boolean denoised, boolean adaptive) {
        Set<FilmChannel> channels = EnumSet.range(RED, BLUE);
        if (layers) {
            channels.addAll(EnumSet.range(ALBEDO_RED, ALPHA));
            channels.add(INSTANCE);
        }
        if (denoised) {
            channels.addAll(EnumSet.range(INDIRECT_RED, INDIRECT_POWER));
            channels.addAll(EnumSet.range(EMITTED_RED, GUIDE_WEIGHT));
        }
        if (adaptive) {
            channels.addAll(EnumSet.range(POWER, SAMPLES));
        }
        return channels;
    }

    /** What a film needs besides, if its colour leaves out the background or a shadow catcher. */
    public static Set<FilmChannel> composited() {
        return EnumSet.range(BACKGROUND_RED, CATCHER_UNSHADOWED);
    }

    /** The channel that holds the samples' weights in this one's mean; empty if they all count the same. */
    Optional<FilmChannel> weight() {
        return switch (this) {
            case DEPTH -> Optional.of(ALPHA);
            case GUIDE_RED, GUIDE_GREEN, GUIDE_BLUE, GUIDE_X, GUIDE_Y, GUIDE_Z, GUIDE_DEPTH ->
                Optional.of(GUIDE_WEIGHT);
            default -> Optional.empty();
        };
    }
}
