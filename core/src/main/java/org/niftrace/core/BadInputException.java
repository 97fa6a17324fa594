package org.niftrace.core;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file or a value from the user cannot be used. The message names the file, the place and, if known, the fix. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Reads as {@code dragon.ply: the file is empty}. */
    public BadInputException(Path file, String problem) {
        super(file + ": " + problem);
    }

    /** Reads as {@code dragon.obj:1042: face uses vertex 9001, but the file has 9000}. */
    public BadInputException(Path file, long line, String problem) {
        super(file + ":" + line + ": " + problem);
    }
}
