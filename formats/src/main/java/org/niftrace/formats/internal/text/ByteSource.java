package org.niftrace.formats.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.io.InputFiles;

/**
 * A window that slides over a file. Parsers read the window's array directly. Text arrives without a byte-order mark
 * and never as UTF-16. Each refill reports progress and checks for cancellation.
 */
public final class ByteSource implements AutoCloseable {
    private static final int INITIAL_WINDOW_BYTES = 1 << 18;
    private static final int MAX_WINDOW_BYTES = 1 << 28;

    /** A smaller file is read too soon for its progress to be of interest. */
    private static final int MIN_REPORTED_BYTES = 4 << 20;

    public final Path file;
    private final long size;
    private final Progress progress;
    private final InputStream stream;
    private byte[] window = new byte[INITIAL_WINDOW_BYTES];
    private int position;
    private int limit;
    private long reported;

    public ByteSource(Path file, ProgressListener listener) {
        this.file = file;
        size = InputFiles.requireContent(file);
        progress = new Progress(
                size < MIN_REPORTED_BYTES ? ProgressListener.NONE : listener, "Reading " + file.getFileName(), size);
        try {
            stream = open(file);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    /** The whole of a text file. */
    public static String readText(Path file) {
        try (ByteSource source = new ByteSource(file, ProgressListener.NONE)) {
            boolean more = true;
            while (more) {
                more = source.request(source.available() + 1);
            }
            return Encodings.decode(source.window, source.position, source.limit);
        }
    }

    /** The file's length on disk, in bytes. */
    public long size() {
        return size;
    }

    /** Holds {@link #available} unread bytes from {@link #position} on, until the next {@link #request}. */
    public byte[] window() {
        return window;
    }

    public int position() {
        return position;
    }

    public int available() {
        return limit - position;
    }

    /** Makes at least {@code count} bytes available, or returns false if the file ends first. */
    public boolean request(int count) {
        return count <= limit - position || refill(count);
    }

    /** Moves past bytes that are available. */
    public void advance(int count) {
        position += count;
    }

    /** Reads to the end, and says whether anything but white space and padding was left. */
    public boolean skipRest() {
        boolean content = false;
        while (request(1)) {
            content |= Byte.toUnsignedInt(window[position++]) > ' ';
        }
        return content;
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private static InputStream open(Path file) throws IOException {
        InputStream raw = InputFiles.open(file);
        try {
            return Encodings.asciiCompatible(raw);
        } catch (IOException failure) {
            raw.close();
            throw failure;
        }
    }

    private boolean refill(int count) {
        if (count > MAX_WINDOW_BYTES) {
            throw new BadInputException(
                    file, "a line or a scene is over the limit of " + (MAX_WINDOW_BYTES >> 20) + " MB");
        }
        byte[] next = count > window.length ? new byte[Integer.highestOneBit(count - 1) << 1] : window;
        System.arraycopy(window, position, next, 0, limit - position);
        window = next;
        limit -= position;
        position = 0;
        try {
            int read = stream.readNBytes(window, limit, window.length - limit);
            limit += read;
            // Decoding changes the length of text, so only the end of the stream completes the task.
            report(limit < window.length ? size : Math.min(reported + read, size - 1));
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
        return count <= limit;
    }

    private void report(long done) {
        if (done > reported) {
            progress.advance(done - reported);
            reported = done;
        }
    }
}
