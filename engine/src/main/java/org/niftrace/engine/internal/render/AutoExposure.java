package org.niftrace.engine.internal.render;

import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.image.ExposureMeter;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.ResolvedFilm;

/**
 * How a rendering finds its automatic exposure.
 *
 * @param fixed in stops; null to meter the picture itself, which a part leaves to its merge
 */
public record AutoExposure(@Nullable Float fixed) {
    public static final AutoExposure OFF = new AutoExposure(0f);
    public static final AutoExposure OF_PICTURE = new AutoExposure(null);

    private static final String OF_PICTURE_TEXT = "picture";
    private static final int PREVIEW_FRAMES = 8;
    private static final int PREVIEW_PIXELS = 2048;
    private static final int PREVIEW_SAMPLES = 8;

    /**
     * One exposure for all frames of an animation, from small previews between its first and last keys. It does not depend
     * on which frames are asked for, so frames from several runs or machines fit together.
     */
    public static AutoExposure ofAnimation(
            RenderSession session, SortedSet<Integer> keyFrames, FrameOptions options, ProgressListener listener) {
        FrameOptions.Size size = options.get(FrameOptions.SIZE);
        double aspect = (double) size.width() / size.height();
        FrameOptions preview = FrameOptions.DEFAULT
                .with(FrameOptions.SIZE, previewSize(aspect))
                .with(FrameOptions.SAMPLES, PREVIEW_SAMPLES);
        long span = (long) keyFrames.last() - keyFrames.first();
        List<Image> previews = IntStream.range(0, PREVIEW_FRAMES)
                .map(step -> keyFrames.first() + (int) (span * step / (PREVIEW_FRAMES - 1)))
                .distinct()
                .mapToObj(frame -> render(session, preview.with(FrameOptions.FRAME, frame), listener))
                .flatMap(Optional::stream)
                .toList();
        return new AutoExposure(ExposureMeter.stopsFor(previews));
    }

    /** Throws an {@link IllegalArgumentException} for text that {@link #text} did not write. */
    static AutoExposure parse(String text) {
        if (text.equals(OF_PICTURE_TEXT)) {
            return OF_PICTURE;
        }
        float stops = Float.parseFloat(text);
        Checks.require(Float.isFinite(stops), "an exposure must be finite");
        return new AutoExposure(stops);
    }

    String text() {
        return fixed == null ? OF_PICTURE_TEXT : fixed.toString();
    }

    public float stopsFor(ResolvedFilm film) {
        return fixed != null ? fixed : ExposureMeter.stopsFor(List.of(film.image(FilmChannel.COLOR)));
    }

    private static Optional<Image> render(RenderSession session, FrameOptions options, ProgressListener listener) {
        try {
            return Optional.of(session.render(options, null, null, null, Progress.hidden(listener))
                    .film()
                    .image(FilmChannel.COLOR));
        } catch (BadInputException invalidFrame) {
            // It may be a frame that nobody asks for.
            return Optional.empty();
        }
    }

    private static FrameOptions.Size previewSize(double aspect) {
        return new FrameOptions.Size((int) Math.ceil(Math.sqrt(PREVIEW_PIXELS * aspect)), (int)
                Math.ceil(Math.sqrt(PREVIEW_PIXELS / aspect)));
    }
}
