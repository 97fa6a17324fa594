package org.niftrace.wavefront.internal.film;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The channels of checkpoints and parts of version 1, which had no guides and no emitted light. Their first hits serve
 * as guides, and all their light counts as scattered.
 */
public final class VersionOneFilm {

    /** What was stored, in this order, if the film had more than the colour. */
    private static final List<FilmChannel> WITH_FEATURES =
            List.copyOf(EnumSet.range(FilmChannel.RED, FilmChannel.INSTANCE));

    private VersionOneFilm() {}

    /** What version 1 stored for a render that now has these channels. */
    public static List<FilmChannel> storedFor(Collection<FilmChannel> channels) {
        return channels.size() > FilmChannel.COLOR.size() ? WITH_FEATURES : FilmChannel.COLOR;
    }

    /** The stored channel whose sums stand for a channel's; empty for emitted light, which is 0, and for the guides' weights. */
    static Optional<FilmChannel> sourceOf(FilmChannel channel) {
        return switch (channel) {
            case GUIDE_RED, GUIDE_GREEN, GUIDE_BLUE ->
                Optional.of(FilmChannel.ALBEDO.get(FilmChannel.GUIDE_ALBEDO.indexOf(channel)));
            case GUIDE_X, GUIDE_Y, GUIDE_Z ->
                Optional.of(FilmChannel.NORMAL.get(FilmChannel.GUIDE_NORMAL.indexOf(channel)));
            case GUIDE_DEPTH -> Optional.of(FilmChannel.DEPTH);
            default -> Optional.of(channel).filter(WITH_FEATURES::contains);
        };
    }

    /** Gives each sample of a restored checkpoint its full weight in the guides. */
    static void weighGuides(Film film) {
        if (film.hasGuides()) {
            Arrays.setAll(film.sums(FilmChannel.GUIDE_WEIGHT), film::count);
        }
    }

    /** Makes these channels of a stored part's. */
    public static ResolvedFilm upgrade(ResolvedFilm stored, Set<FilmChannel> channels) {
        Map<FilmChannel, float[]> planes = new EnumMap<>(FilmChannel.class);
        for (FilmChannel channel : channels) {
            planes.put(
                    channel,
                    sourceOf(channel).map(stored::plane).orElseGet(() -> new float[stored.width() * stored.height()]));
        }
        planes.computeIfPresent(FilmChannel.GUIDE_DEPTH, (channel, depth) -> overAllSamples(depth, stored));
        if (channels.contains(FilmChannel.GUIDE_WEIGHT)) {
            Arrays.fill(planes.get(FilmChannel.GUIDE_WEIGHT), 1);
        }
        return new ResolvedFilm(stored.width(), stored.height(), planes);
    }

    /** The layer is a mean over the samples that hit, and the guide one over all. */
    private static float[] overAllSamples(float[] depth, ResolvedFilm stored) {
        float[] alpha = stored.plane(FilmChannel.ALPHA);
        float[] guide = new float[depth.length];
        for (int pixel = 0; pixel < guide.length; pixel++) {
            guide[pixel] = alpha[pixel] > 0 ? depth[pixel] * alpha[pixel] : 0;
        }
        return guide;
    }
}
