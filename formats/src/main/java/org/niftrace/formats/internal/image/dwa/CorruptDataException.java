package org.niftrace.formats.internal.image.dwa;

/** Reports corrupt data. The decoder catches it, and adds the file and the position. */
final class CorruptDataException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private CorruptDataException(String cause) {
        super(cause);
    }

    static void require(boolean condition, String cause) {
        if (!condition) {
            throw new CorruptDataException(cause);
        }
    }
}
