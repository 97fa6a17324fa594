package org.niftrace.formats.internal.image.dwa;

/** Carries a fault's cause up to where the file and the place are known. */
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
