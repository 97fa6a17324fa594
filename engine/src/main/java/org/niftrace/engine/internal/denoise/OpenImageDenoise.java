package org.niftrace.engine.internal.denoise;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.io.ChildJvm;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.ResolvedFilm;

/**
 * Denoises a film with Open Image Denoise, in an {@link OidnProcess}. The library may need a newer C++ runtime than the
 * one that this JVM has loaded, and only a new process can load that first. A crash there also costs no samples.
 */
final class OpenImageDenoise {

    private static final String TASK = "Denoising";
    private static final int TRIAL_SIDE = 16;

    /** With this many samples the guides count as free of noise, and the network keeps more of their detail. */
    private static final int CLEAN_GUIDE_SAMPLES = 16;

    /** The network was trained on half floats. */
    private static final float MAX_RADIANCE = 65504;

    /** The libraries that have passed their trial. */
    private static final Set<Path> WORKING = ConcurrentHashMap.newKeySet();

    private OpenImageDenoise() {}

    /** Tries a library on a small gray picture, and throws a {@link BadInputException} if it fails. */
    static void requireWorking(Path library) {
        if (!WORKING.contains(library)) {
            float[] gray = new float[TRIAL_SIDE * TRIAL_SIDE];
            Arrays.fill(gray, 0.5f);
            Map<FilmChannel, float[]> planes = new EnumMap<>(FilmChannel.class);
            FilmChannel.needed(false, true, false).forEach(channel -> planes.put(channel, gray));
            FilmChannel.EMITTED.forEach(channel -> planes.put(channel, new float[gray.length]));
            apply(library, new ResolvedFilm(TRIAL_SIDE, TRIAL_SIDE, planes), 1, 1, ProgressListener.NONE);
            WORKING.add(library);
        }
    }

    /** Only the colour changes, and its emitted part stays as it is. Throws a {@link BadInputException} on any failure. */
    static ResolvedFilm apply(Path library, ResolvedFilm film, int samples, int threads, ProgressListener listener) {
        listener.progress(TASK, 0, 1);
        Process process;
        try {
            process = command(library.toRealPath(), film, samples, threads).start();
        } catch (IOException | UncheckedIOException failure) {
            throw unusable(library, String.valueOf(failure.getMessage()));
        }
        try (DataInputStream answer = new DataInputStream(new BufferedInputStream(process.getInputStream()))) {
            try (OutputStream request = process.getOutputStream()) {
                send(film, request);
            }
            if (answer.readInt() != OidnProcess.SIGNATURE) {
                throw new EOFException();
            }
            String error = answer.readUTF();
            if (!error.isEmpty()) {
                throw unusable(library, error);
            }
            ResolvedFilm denoised = receive(film, answer, library);
            listener.progress(TASK, 1, 1);
            return denoised;
        } catch (IOException cutOff) {
            throw unusable(library, "its process ended without a picture");
        } finally {
            process.destroyForcibly();
        }
    }

    private static void send(ResolvedFilm film, OutputStream request) throws IOException {
        float[][] color = film.planes(FilmChannel.COLOR);
        float[][] emitted = film.planes(FilmChannel.EMITTED);
        float[][] albedo = film.planes(FilmChannel.GUIDE_ALBEDO);
        float[][] normal = film.planes(FilmChannel.GUIDE_NORMAL);
        byte[] bytes = new byte[film.width() * OidnProcess.INPUTS * OidnProcess.PIXEL_BYTES];
        ByteBuffer row = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        for (int start = 0; start < color[0].length; start += film.width()) {
            row.clear();
            for (int pixel = start; pixel < start + film.width(); pixel++) {
                for (int axis = 0; axis < 3; axis++) {
                    row.putFloat(Scalars.clamp(color[axis][pixel] - emitted[axis][pixel], 0, MAX_RADIANCE));
                }
                for (int axis = 0; axis < 3; axis++) {
                    row.putFloat(Scalars.clamp(albedo[axis][pixel], 0, 1));
                }
                for (int axis = 0; axis < 3; axis++) {
                    row.putFloat(normal[axis][pixel]);
                }
            }
            request.write(bytes);
        }
    }

    private static ResolvedFilm receive(ResolvedFilm film, DataInputStream answer, Path library) throws IOException {
        ResolvedFilm result = film.withOwnColor();
        float[][] color = result.planes(FilmChannel.COLOR);
        float[][] emitted = film.planes(FilmChannel.EMITTED);
        float[][] normal = film.planes(FilmChannel.GUIDE_NORMAL);
        byte[] bytes = new byte[film.width() * OidnProcess.PIXEL_BYTES];
        ByteBuffer row = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        double before = 0;
        double after = 0;
        for (int start = 0; start < color[0].length; start += film.width()) {
            answer.readFully(bytes);
            row.clear();
            for (int pixel = start; pixel < start + film.width(); pixel++) {
                boolean isSurface = normal[0][pixel] != 0 || normal[1][pixel] != 0 || normal[2][pixel] != 0;
                for (int axis = 0; axis < 3; axis++) {
                    float scattered = Math.max(0, row.getFloat());
                    if (isSurface) {
                        before += color[axis][pixel] - emitted[axis][pixel];
                        after += scattered;
                        color[axis][pixel] = emitted[axis][pixel] + scattered;
                    }
                }
            }
        }
        if (!Double.isFinite(after) || (after == 0 && before > 0)) {
            throw unusable(library, "it gave a picture that is black or not finite");
        }
        return result;
    }

    private static ProcessBuilder command(Path library, ResolvedFilm film, int samples, int threads)
            throws IOException {
        ProcessBuilder builder = new ChildJvm(OidnProcess.class)
                .withOptions("-Xmx64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
                .command(
                        library.toString(),
                        String.valueOf(film.width()),
                        String.valueOf(film.height()),
                        String.valueOf(threads),
                        String.valueOf(samples >= CLEAN_GUIDE_SAMPLES));
        Map<String, String> environment = builder.environment();
        // The library would print into the answer.
        environment.remove("OIDN_VERBOSE");
        if (Files.exists(library.resolveSibling("libstdc++.so.6"))) {
            // Unlike LD_PRELOAD, this takes a path with spaces.
            environment.merge(
                    "LD_LIBRARY_PATH", String.valueOf(library.getParent()), (others, own) -> own + ":" + others);
        }
        return builder;
    }

    private static BadInputException unusable(Path library, String reason) {
        return new BadInputException(
                "Open Image Denoise at " + library + " does not work (" + reason + "); " + OidnLibrary.HOW_TO_GET);
    }
}
