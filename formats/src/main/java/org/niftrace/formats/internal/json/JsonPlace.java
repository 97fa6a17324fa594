package org.niftrace.formats.internal.json;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.Quotes;

/**
 * Where a value stands in a file.
 *
 * @param parent the place of the object or array around it; null for the whole document
 * @param step the value's key, or its index in square brackets
 */
record JsonPlace(Path file, int line, @Nullable JsonPlace parent, String step) {
    private static final int MAX_PATH_LENGTH = 60;

    JsonPlace child(int line, String step) {
        return new JsonPlace(file, line, this, step);
    }

    JsonPlace item(int line, int index) {
        return child(line, "[" + index + "]");
    }

    /** Reads as {@code room.json:12: instances[3].scale: expected a number}. */
    BadInputException error(String problem) {
        String path = Quotes.shorten(path(), MAX_PATH_LENGTH);
        return new BadInputException(file, line, path.isEmpty() ? problem : path + ": " + problem);
    }

    private String path() {
        String before = parent == null ? "" : parent.path();
        return before.isEmpty() || step.startsWith("[") ? before + step : before + "." + step;
    }
}
