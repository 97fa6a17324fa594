package org.niftrace.formats.internal.stl;

import java.nio.file.Path;
import java.util.Locale;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Scalars;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.LineScanner;
import org.niftrace.formats.internal.text.Quotes;

/** Streams the facets of all the solids in an STL file of text. Their normals are ignored. */
final class AsciiStl {
    private final LineScanner lines;
    private final FacetSink sink;
    private final double[] corners = new double[FacetSink.COORDINATES];
    private int filled;
    private int color = FacetSink.NO_COLOR;
    private boolean closed;

    private AsciiStl(LineScanner lines, FacetSink sink) {
        this.lines = lines;
        this.sink = sink;
    }

    static void read(Path file, FacetSink sink, ProgressListener listener) {
        try (ByteSource source = new ByteSource(file, listener)) {
            new AsciiStl(new LineScanner(source, false), sink).readSolids();
        }
    }

    private void readSolids() {
        while (lines.nextLine()) {
            closed = false;
            while (readStatement() && lines.hasWord()) {
                // Some programs put several statements on one line.
            }
        }
        if (!closed) {
            throw lines.error("the file is cut off: it does not end in \"endsolid\"");
        }
    }

    /** Returns false if the rest of the line is of no interest, as a solid's name is. */
    private boolean readStatement() {
        if (lines.takeKeyword("vertex")) {
            readVertex();
        } else if (lines.takeKeyword("endloop") || lines.takeKeyword("endfacet")) {
            endFacet();
        } else if (lines.takeKeyword("facet")) {
            endFacet();
            skipNormal();
        } else if (!lines.takeKeyword("outer") && !lines.takeKeyword("loop")) {
            return readRareStatement(lines.word("a statement").toLowerCase(Locale.ROOT));
        }
        return true;
    }

    private boolean readRareStatement(String word) {
        endFacet();
        // Some programs write "end solid", "end facet" and "end loop".
        String keyword = word.equals("end") ? word + lines.word("\"solid\"").toLowerCase(Locale.ROOT) : word;
        if (keyword.startsWith("solid") || keyword.startsWith("endsolid")) {
            closed = keyword.startsWith("end");
            color = FacetSink.NO_COLOR;
        } else if (keyword.equals("color")) {
            readColor();
        } else if (keyword.equals("endloop") || keyword.equals("endfacet") || keyword.equals("outerloop")) {
            return true;
        } else {
            throw lines.error("expected an STL statement, but found " + Quotes.quote(keyword));
        }
        return false;
    }

    private void readVertex() {
        if (filled == corners.length) {
            throw lines.error("a facet must have three vertices");
        }
        for (int axis = 0; axis < 3; axis++) {
            corners[filled++] = lines.number();
        }
    }

    private void endFacet() {
        if (filled == corners.length) {
            sink.accept(corners, color);
        } else if (filled > 0) {
            throw lines.error("a facet must have three vertices");
        }
        filled = 0;
    }

    /** The normal of a facet without area may be no number, such as "-1.#IND". */
    private void skipNormal() {
        while (lines.hasWord() && !lines.takeKeyword("outer")) {
            lines.word("a normal");
        }
    }

    /** The colour of the facets that follow, from 0 to 1 or to 255. */
    private void readColor() {
        float[] levels = {(float) lines.number(), (float) lines.number(), (float) lines.number()};
        float scale = VertexColors.areByteLevels(levels) ? 1 : VertexColors.BYTE_SCALE;
        color = 0;
        for (float level : levels) {
            color = (color << Byte.SIZE) | Math.round(Scalars.clamp(scale * level, 0, VertexColors.BYTE_SCALE));
        }
    }
}
