package org.niftrace.wavefront.internal.film;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputClaim;
import org.niftrace.core.internal.io.OutputFiles;

/** A file that keeps an unfinished film. It is replaced whole, so a kill at any moment leaves one that is sound. */
public final class Checkpoint implements AutoCloseable {
    private static final FramedFormat FORMAT = new FramedFormat(
            "NCP",
            1,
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
                FORMAT.read(file, input -> read(input, film, listener));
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
        byte[] bytes = rowOf(film);
        ByteBuffer row = ByteBuffer.wrap(bytes);
        for (int start = 0; start < film.nextSamples.length; start += film.width()) {
            row.clear().asIntBuffer().put(film.nextSamples, start, film.width());
            DoubleBuffer sums = row.position(film.width() * Integer.BYTES).asDoubleBuffer();
            for (FilmChannel channel : film.channels()) {
                sums.put(film.sums(channel), start, film.width());
            }
            output.write(bytes);
        }
    }

    private Film read(DataInputStream input, Film film, ProgressListener listener) throws IOException {
        RenderKey stored = requireSameRenderKey(input);
        stored.warnOfOtherPlan(renderKey, file, listener);
        stored.warnOfOtherMaterials(renderKey, file, listener);
        byte[] bytes = rowOf(film);
        ByteBuffer row = ByteBuffer.wrap(bytes);
        for (int start = 0; start < film.nextSamples.length; start += film.width()) {
            input.readFully(bytes);
            row.clear().asIntBuffer().get(film.nextSamples, start, film.width());
            DoubleBuffer sums = row.position(film.width() * Integer.BYTES).asDoubleBuffer();
            for (FilmChannel channel : film.channels()) {
                sums.get(film.sums(channel), start, film.width());
            }
        }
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

    private static byte[] rowOf(Film film) {
        return new byte[film.width() * (Integer.BYTES + film.channels().size() * Double.BYTES)];
    }
}
