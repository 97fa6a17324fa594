package org.niftrace.core.internal.image;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;

/** The members that {@link Bitmap} keeps out of its public API. */
public abstract class BitmapInternals {
    private static final AtomicReference<@Nullable BitmapInternals> GRANTED = new AtomicReference<>();

    /** Called by {@link Bitmap} as it is initialized. */
    public static void grant(BitmapInternals internals) {
        GRANTED.compareAndSet(null, internals);
    }

    public static BitmapInternals get() {
        if (GRANTED.get() == null) {
            try {
                MethodHandles.lookup().ensureInitialized(Bitmap.class);
            } catch (IllegalAccessException impossible) {
                throw new IllegalStateException("Bitmap is public", impossible);
            }
        }
        return Objects.requireNonNull(GRANTED.get());
    }

    public abstract Bitmap wrap(TiledLevel level);

    /** As {@link Bitmap#of}, without the copy. */
    public abstract Bitmap wrap(int width, int height, int[] texels);

    /** Empty unless the bitmap stays on disk. */
    public abstract Optional<TiledLevel> tilesOf(Bitmap bitmap);
}
