package org.niftrace.wavefront.internal.film;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputClaim;
import org.niftrace.core.internal.io.OutputFiles;

/** A file that keeps an unfinished film. It is replaced whole, so a kill at any moment leaves one that is sound. */
public final class Checkpoint implements AutoCloseable {
    private static final FramedFormat FORMAT = new FramedFormat(
            "NCP",
            2,
            "this is not a checkpoint; name another file",
            "the checkpoint is in a format that this niftrace does not know; use a newer one",
            "the checkpoint is cut off or corrupt; delete it to start again");

    private static final long MIN_INTERVAL_NANOS = 1_000_000_000;

    /** Saving takes at most about a thirtieth of the time. */
    private static final int PAUSE_PER_SAVE = 30;

    private final Path file;
    private final RenderKey renderKey;
    private final OutputClaim claim;
    private long due = System.nanoTime();
    private boolean hasFailed;

    /** Throws a {@link BadInputException} if another render uses the file, or if it could not be written later. */
    public Checkpoint(Path file, RenderKey renderKey) {
        this.file = file;
        this.renderKey = renderKey;
        claim = OutputClaim.of(file);
    }

    /**
     * Fills a new film from the file, if there is one.
     *
     * @throws BadInputException if it is of another render or damaged
     */
    public void restore(Film film, ProgressListener listener) {
        try {
            // An empty file is a name that someone has reserved.
            if (Files.exists(file) && Files.size(file) > 0) {
                FORMAT.readAnyVersion(file, version -> input -> read(input, version, film, listener));
            }
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    public boolean isDue() {
        return System.nanoTime() - due >= 0;
    }

    /** A failure is only a warning, since the picture may still be saved. */
    public void save(Film film, ProgressListener listener) {
        long start = System.nanoTime();
        try {
            OutputFiles.write(file, stream -> FORMAT.write(stream, output -> write(film, output)));
        } catch (UncheckedIOException | BadInputException failure) {
            if (!hasFailed) {
                listener.warning(failure.getMessage() + "; the render goes on");
            }
            hasFailed = true;
        }
        long end = System.nanoTime();
        due = end + Math.max(MIN_INTERVAL_NANOS, PAUSE_PER_SAVE * (end - start));
    }

    @Override
    public void close() {
        claim.close();
    }

    private void write(Film film, DataOutputStream output) throws IOException {
        output.writeUTF(renderKey.text());
        byte[] bytes = rowOf(film, film.channels());
        ByteBuffer row = ByteBuffer.wrap(bytes);
        for (int start = 0; start < film.nextSamples.length; start += film.width()) {
            row.clear().asIntBuffer().put(film.nextSamples, start, film.width());
            DoubleBuffer sums = row.position(film.width() * Integer.BYTES).asDoubleBuffer();
            for (FilmChannel channel : film.channels()) {
                sums.put(film.sums(channel), start, film.width());
            }
            output.write(bytes);
        }
        output.write(Arrays.copyOf(film.stopped.toByteArray(), stoppedBytes(film)));
    }

    private Film read(DataInputStream input, int version, Film film, ProgressListener listener) throws IOException {
        RenderKey storedKey = requireSameRenderKey(input);
        storedKey.warnOfOtherPlan(renderKey, file, listener);
        storedKey.warnOfOtherMaterials(renderKey, file, listener);
        List<FilmChannel> stored = version == 1 ? VersionOneFilm.storedFor(film.channels()) : film.channels();
        byte[] bytes = rowOf(film, stored);
        ByteBuffer row = ByteBuffer.wrap(bytes);
        for (int start = 0; start < film.nextSamples.length; start += film.width()) {
            input.readFully(bytes);
            row.clear().asIntBuffer().get(film.nextSamples, start, film.width());
            DoubleBuffer sums = row.position(film.width() * Integer.BYTES).asDoubleBuffer();
            for (FilmChannel channel : film.channels()) {
                Optional<FilmChannel> source = version == 1 ? VersionOneFilm.sourceOf(channel) : Optional.of(channel);
                if (source.isPresent()) {
                    sums.get(stored.indexOf(source.get()) * film.width(), film.sums(channel), start, film.width());
                }
            }
        }
        if (version == 1) {
            VersionOneFilm.weighGuides(film);
        }
        byte[] stopped = new byte[stoppedBytes(film)];
        input.readFully(stopped);
        film.stopped.or(BitSet.valueOf(stopped));
        return film;
    }

    private RenderKey requireSameRenderKey(DataInputStream input) throws IOException {
        RenderKey stored = new RenderKey(input.readUTF());
        stored.differenceFrom(renderKey).ifPresent(difference -> {
            throw new BadInputException(
                    file, "this checkpoint was made " + difference + "; delete it, or name another file");
        });
        return stored;
    }

    private static int stoppedBytes(Film film) {
        return film.isAdaptive() ? Scalars.ceilDiv(film.nextSamples.length, Byte.SIZE) : 0;
    }

    private static byte[] rowOf(Film film, List<FilmChannel> channels) {
        return new byte[film.width() * (Integer.BYTES + channels.size() * Double.BYTES)];
    }
}
