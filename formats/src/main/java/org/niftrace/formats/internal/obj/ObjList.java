package org.niftrace.formats.internal.obj;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.LineScanner;

/** Counts one of an OBJ file's indexed lists, such as its normals, and checks the indices that faces use. */
final class ObjList {
    /** The index of a corner that refers to no entry. */
    static final int NONE = -1;

    private final String kind;
    private int count;
    private int highestUsed;
    private long lineOfHighest;

    ObjList(String kind) {
        this.kind = kind;
    }

    void add(LineScanner lines) {
        if (++count < 0) {
            throw lines.error("a file can have " + Integer.MAX_VALUE + " of each " + kind);
        }
    }

    /** Reads a number that counts from 1, or back from the latest entry, and returns it counted from 0. */
    int readReference(LineScanner lines) {
        int number = lines.integer();
        if (number > highestUsed) {
            highestUsed = number;
            lineOfHighest = lines.line();
        } else if (number == 0) {
            throw lines.error("face uses " + kind + " 0, but numbers start at 1");
        } else if (number < -count) {
            throw lines.error("face uses " + kind + " " + number + ", but only " + count + " come before it");
        }
        return number > 0 ? number - 1 : count + number;
    }

    /** A face may come before the entries that it uses, so its numbers are checked only now. */
    void finish(Path file) {
        if (highestUsed > count) {
            throw new BadInputException(
                    file, lineOfHighest, "face uses " + kind + " " + highestUsed + ", but the file has " + count);
        }
    }
}
