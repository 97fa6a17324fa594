package org.niftrace.formats.internal.geometry;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Progress;
import org.niftrace.formats.internal.text.FileNames;
import org.niftrace.formats.internal.text.Quotes;

/** Loads the textures that one mesh names, each once. One that cannot be read is a warning. */
public final class TextureFiles {

    private final ProgressListener listener;
    private final Map<Path, Optional<Bitmap>> bitmaps = new HashMap<>();
    private final Set<String> missing = new HashSet<>();

    private final Function<Path, Bitmap> reader;

    public TextureFiles(ProgressListener listener) {
        this(file -> Bitmap.load(file, listener), listener);
    }

    public TextureFiles(Function<Path, Bitmap> reader, ProgressListener listener) {
        this.reader = reader;
        this.listener = listener;
    }

    /** Finds and decodes the texture that the file {@code referrer} calls {@code name}. */
    public Optional<Bitmap> load(Path referrer, String name) {
        Optional<Path> file = FileNames.findMoved(referrer, name);
        if (file.isEmpty() && missing.add(name)) {
            listener.warning(referrer + ": the texture " + Quotes.quotePath(name) + " is missing and left out");
        }
        return file.flatMap(found -> bitmaps.computeIfAbsent(found.normalize(), key -> decode(found)));
    }

    private Optional<Bitmap> decode(Path file) {
        Progress.checkCancelled(listener);

        try {
            return Optional.of(reader.apply(file));
        } catch (BadInputException failure) {
            listener.warning(failure.getMessage() + "; the texture is left out");
            return Optional.empty();
        }
    }
}
