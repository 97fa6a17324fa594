package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.LineScanner;

/** One of an OBJ file's indexed lists, such as its normals. It also checks the indices that faces use. */
final class ObjList {
    /** The index of a corner that refers to no entry. */
    static final int NONE = -1;

    private final String kind;
    private final int width;
    private final FloatArrayList values = new FloatArrayList();
    private int highestUsed;
    private long lineOfHighest;

    ObjList(String kind, int width) {
        this.kind = kind;
        this.width = width;
    }

    void add(double value) {
        values.add((float) value);
    }

    int count() {
        return values.size() / width;
    }

    /** Reads a number that counts from 1, or back from the latest entry, and returns it counted from 0. */
    int readReference(LineScanner lines) {
        int number = lines.integer();
        if (number > highestUsed) {
            highestUsed = number;
            lineOfHighest = lines.line();
        } else if (number == 0) {
            throw lines.error("face uses " + kind + " 0, but numbers start at 1");
        } else if (number < -count()) {
            throw lines.error("face uses " + kind + " " + number + ", but only " + count() + " come before it");
        }
        return number > 0 ? number - 1 : count() + number;
    }

    /** All entries. A face may come before those that it uses, so its numbers are checked only now. */
    float[] finish(Path file) {
        if (highestUsed > count()) {
            throw new BadInputException(
                    file, lineOfHighest, "face uses " + kind + " " + highestUsed + ", but the file has " + count());
        }
        return values.toFloatArray();
    }
}
