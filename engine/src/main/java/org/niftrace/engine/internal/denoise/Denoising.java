package org.niftrace.engine.internal.denoise;

import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.engine.internal.options.DenoiserKind;
import org.niftrace.wavefront.internal.film.Denoiser;
import org.niftrace.wavefront.internal.film.ResolvedFilm;

/** Chooses between Open Image Denoise and the built-in denoiser, and runs it. */
public final class Denoising {

    /** A denoised film, and the denoiser that made it. */
    public record Result(ResolvedFilm film, DenoiserKind denoiser) {}

    private Denoising() {}

    /** Throws a {@link BadInputException} that says how to get a denoiser, unless it works here. */
    public static void require(DenoiserKind kind) {
        if (kind == DenoiserKind.OIDN) {
            OpenImageDenoise.requireWorking(OidnLibrary.require());
        }
    }

    /** Where Open Image Denoise is. Throws as {@link #require} does. */
    public static String describeOidn() {
        require(DenoiserKind.OIDN);
        return "Open Image Denoise at " + OidnLibrary.require();
    }

    /** If no denoiser was named and Open Image Denoise fails, the built-in one takes over, with a warning. */
    public static Result apply(
            DenoiserKind kind, ResolvedFilm film, int samples, Workers workers, ProgressListener listener) {
        if (kind == DenoiserKind.OIDN || (kind == DenoiserKind.AUTO && OidnLibrary.isExpected())) {
            try {
                return new Result(
                        OpenImageDenoise.apply(OidnLibrary.require(), film, samples, workers.threads(), listener),
                        DenoiserKind.OIDN);
            } catch (BadInputException unusable) {
                if (kind == DenoiserKind.OIDN) {
                    throw unusable;
                }
                listener.warning("the built-in denoiser is used, because " + unusable.getMessage());
            }
        }
        return new Result(Denoiser.apply(film, samples, workers, listener), DenoiserKind.BUILTIN);
    }
}
