package org.niftrace.engine.internal.render;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.engine.internal.options.DenoiserKind;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.formats.internal.image.ExrContent;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.RenderKey;
import org.niftrace.wavefront.internal.film.ResolvedFilm;
import org.niftrace.wavefront.internal.film.SampleRange;
import org.niftrace.wavefront.internal.film.VersionOneFilm;

/**
 * The resolved film of some of a render's samples, which can be merged with others. Its EXR file holds all channels of the
 * film, with the render key and the ranges as attributes.
 *
 * @param ranges in rising order
 * @param denoiser the one that its render asked for
 */
public record PartialRender(
        ResolvedFilm resolved,
        RenderKey renderKey,
        List<SampleRange> ranges,
        DenoiserKind denoiser,
        AutoExposure exposure) {
    private static final String VERSION_NAME = "niftrace.version";
    private static final String VERSION = "2";
    private static final String FIRST_VERSION = "1";
    private static final String DENOISER = "niftrace.denoiser";
    private static final String EXPOSURE = "niftrace.exposure";
    private static final String RENDER_KEY = "niftrace.recipe";
    private static final String RANGES = "niftrace.samples";
    private static final Pattern RANGE = Pattern.compile("(\\d{1,8})-(\\d{1,8})");

    /** Without automatic exposure. */
    PartialRender(ResolvedFilm resolved, RenderKey renderKey, List<SampleRange> ranges, DenoiserKind denoiser) {
        this(resolved, renderKey, ranges, denoiser, AutoExposure.OFF);
    }

    PartialRender with(AutoExposure changed) {
        return new PartialRender(resolved, renderKey, ranges, denoiser, changed);
    }

    public int samples() {
        return ranges.stream().mapToInt(SampleRange::count).sum();
    }

    public void write(Path file) {
        String listed = ranges.stream().map(SampleRange::toString).collect(Collectors.joining(" "));
        toExr(Map.of(
                        VERSION_NAME,
                        VERSION,
                        RENDER_KEY,
                        renderKey.text(),
                        RANGES,
                        listed,
                        DENOISER,
                        denoiser.label(),
                        EXPOSURE,
                        exposure.text()))
                .write(file);
    }

    /**
     * Reads parts, one at a time, and adds them up.
     *
     * @throws BadInputException if a file is no part, if two are of different renders, or if two share a sample
     */
    public static PartialRender merge(List<Path> files, ProgressListener listener) {
        PartialRender first = read(files.get(0));
        Progress progress = new Progress(listener, "Merging", files.size());
        int width = first.resolved.width();
        int height = first.resolved.height();
        Film film = new Film(
                width, height, new SampleRange(0, 0), first.resolved.planes().keySet());
        NavigableMap<SampleRange, Path> taken = new TreeMap<>(Comparator.comparingInt(SampleRange::first));
        // A key of the first release fits scenes that differ from each other, so later parts are also held to the first
        // newer key.
        PartialRender strictest = first;
        Path strictestFile = files.get(0);
        AutoExposure exposure = AutoExposure.OFF;
        for (Path file : files) {
            PartialRender part = taken.isEmpty() ? first : read(file);
            part.requireLike(first, file, files.get(0));
            part.requireLike(strictest, file, strictestFile);
            if (strictest.renderKey.isOfFirstRelease() && !part.renderKey.isOfFirstRelease()) {
                strictest = part;
                strictestFile = file;
            }
            part.renderKey.warnOfOtherPlan(
                    first.renderKey, part.renderKey.get(RenderKey.PLAN).isEmpty() ? file : files.get(0), listener);
            part.renderKey.warnOfOtherMaterials(
                    first.renderKey, part.renderKey.isOfFirstRelease() ? file : files.get(0), listener);
            // The parts of an earlier release have none.
            exposure = exposure.equals(AutoExposure.OFF) ? part.exposure : exposure;
            part.ranges.forEach(range -> claim(range, file, taken));
            part.resolved.addTo(film, part.samples(), part.ranges.contains(taken.firstKey()));
            progress.advance(1);
        }
        PartialRender whole =
                new PartialRender(first.resolved, strictest.renderKey, List.copyOf(taken.keySet()), first.denoiser);
        film.advance(new Region(0, 0, width, height), whole.samples());
        return new PartialRender(ResolvedFilm.of(film), whole.renderKey, whole.ranges, whole.denoiser, exposure);
    }

    private ExrContent toExr(Map<String, String> attributes) {
        SortedMap<String, float[]> named = new TreeMap<>();
        resolved.planes().forEach((channel, plane) -> named.put(channel.label, plane));
        return new ExrContent(resolved.width(), resolved.height(), named, attributes);
    }

    private static BadInputException changed(Path file) {
        return new BadInputException(file, "the part was changed after it was rendered; render it again");
    }

    private static PartialRender read(Path file) {
        ExrContent content = ExrContent.read(file)
                .filter(exr -> exr.attributes().keySet().containsAll(List.of(RENDER_KEY, RANGES)))
                .orElseThrow(() -> new BadInputException(
                        file, "this is not a part of a render; make parts with --samples A-B, as .exr files"));
        String version = content.attributes().getOrDefault(VERSION_NAME, FIRST_VERSION);
        if (!version.equals(VERSION) && !version.equals(FIRST_VERSION)) {
            throw new BadInputException(
                    file, "the part is in a format that this niftrace does not know; use a newer one");
        }
        Map<FilmChannel, float[]> planes = new EnumMap<>(FilmChannel.class);
        for (FilmChannel channel : FilmChannel.values()) {
            Optional.ofNullable(content.channels().get(channel.label)).ifPresent(plane -> planes.put(channel, plane));
        }
        List<SampleRange> ranges = RANGE.matcher(
                        Objects.requireNonNull(content.attributes().get(RANGES)))
                .results()
                .map(range -> new SampleRange(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)) + 1))
                .toList();
        RenderKey key =
                new RenderKey(Objects.requireNonNull(content.attributes().get(RENDER_KEY)));
        FrameOptions options;
        AutoExposure exposure;
        try {
            exposure = AutoExposure.parse(content.attributes().getOrDefault(EXPOSURE, AutoExposure.OFF.text()));
            options = FrameOptions.of(key);
            options = options.withText(
                    FrameOptions.DENOISER, content.attributes().getOrDefault(DENOISER, DenoiserKind.AUTO.label()));
        } catch (IllegalArgumentException edited) {
            throw changed(file);
        }
        Set<FilmChannel> channels = options.channels();
        boolean isCurrent = version.equals(VERSION);
        boolean whole = planes.keySet().equals(isCurrent ? channels : Set.copyOf(VersionOneFilm.storedFor(channels)));
        if (!whole || ranges.isEmpty() || ranges.stream().anyMatch(range -> range.count() < 1)) {
            throw changed(file);
        }
        ResolvedFilm stored = new ResolvedFilm(content.width(), content.height(), planes);
        return new PartialRender(
                isCurrent ? stored : VersionOneFilm.upgrade(stored, channels),
                key,
                ranges,
                options.get(FrameOptions.DENOISER),
                exposure);
    }

    private void requireLike(PartialRender first, Path file, Path firstFile) {
        boolean fits = resolved.width() == first.resolved.width()
                && resolved.height() == first.resolved.height()
                && resolved.planes().keySet().equals(first.resolved.planes().keySet());
        renderKey
                .differenceFrom(first.renderKey)
                .or(() -> fits ? Optional.empty() : Optional.of("with another size or other layers"))
                .ifPresent(difference -> {
                    throw new BadInputException(
                            file, "this part does not fit " + firstFile + ": it was made " + difference);
                });
    }

    private static void claim(SampleRange range, Path file, NavigableMap<SampleRange, Path> taken) {
        Map.Entry<SampleRange, Path> before = taken.lowerEntry(new SampleRange(range.end(), range.end()));
        if (before != null && before.getKey().end() > range.first()) {
            throw new BadInputException(
                    file,
                    "its samples " + range + " overlap the samples " + before.getKey() + " of " + before.getValue());
        }
        taken.put(range, file);
    }
}
