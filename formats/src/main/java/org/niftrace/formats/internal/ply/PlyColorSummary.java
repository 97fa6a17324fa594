package org.niftrace.formats.internal.ply;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.niftrace.formats.internal.geometry.VertexColors;

/** What is known of the colours of a mesh's vertices, or of its faces, when they are too many to keep. */
final class PlyColorSummary {
    private float @Nullable [] first;
    private boolean varies;
    private boolean hasByteLevels;

    /** Takes a colour as the file has it, before it is decoded. */
    void add(float[] color) {
        if (first == null) {
            first = color.clone();
        }
        varies |= !Arrays.equals(color, first);
        hasByteLevels |= VertexColors.areByteLevels(color);
    }

    /** Null if no colour was added. */
    float @Nullable [] first() {
        return first;
    }

    boolean varies() {
        return varies;
    }

    /** Whether any colour shows that decimals run to 255. */
    boolean hasByteLevels() {
        return hasByteLevels;
    }
}
