package org.niftrace.cli.internal.view;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.ToneMapping;

/** The newest picture, which is all that the viewer keeps: a page that is slow skips those in between. Thread-safe. */
final class Screen {
    /** Red, green, blue and straight alpha in sRGB, row by row from the top. */
    record Pixels(long number, int width, int height, byte[] bytes) {}

    /** How samples are shown, which can change without new ones. */
    record Display(ToneMapping toneMapping, boolean showsPlan) {}

    interface Source {
        Picture shownAs(Display display);
    }

    private final Object encoding = new Object();
    private @Nullable Source source;
    private Display display = new Display(ToneMapping.NONE, false);
    private long number;
    private Pixels encoded = new Pixels(0, 0, 0, new byte[0]);

    synchronized void show(Source picture) {
        source = picture;
        number++;
        notifyAll();
    }

    synchronized void setDisplay(Display changed) {
        if (!changed.equals(display)) {
            display = changed;
            Optional.ofNullable(source).ifPresent(this::show);
        }
    }

    /** Waits for a picture with another number; false if none has come in time. */
    synchronized boolean awaitOtherThan(long seen, Duration patience) throws InterruptedException {
        long end = System.nanoTime() + patience.toNanos();
        while ((source == null || number == seen) && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return source != null && number != seen;
    }

    /** There must be a picture. Each is tone-mapped once, and only if a page asks for it. */
    Pixels pixels() {
        synchronized (encoding) {
            long wanted = number();
            if (encoded.number != wanted) {
                Bitmap bitmap = picture().orElseThrow().toBitmap();
                byte[] bytes = new byte[bitmap.wordCount() * Integer.BYTES];
                ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
                for (int texel = 0; texel < bitmap.wordCount(); texel++) {
                    buffer.putInt(bitmap.word(texel));
                }
                encoded = new Pixels(wanted, bitmap.width(), bitmap.height(), bytes);
            }
            return encoded;
        }
    }

    Optional<Picture> picture() {
        Source shown;
        Display current;
        synchronized (this) {
            shown = source;
            current = display;
        }
        return Optional.ofNullable(shown).map(picture -> picture.shownAs(current));
    }

    private synchronized long number() {
        return number;
    }
}
