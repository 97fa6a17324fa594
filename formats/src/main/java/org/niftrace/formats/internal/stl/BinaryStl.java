package org.niftrace.formats.internal.stl;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.text.ByteSource;

/** Streams the facets of a binary STL file: a header with their count, and then 50 bytes for each. */
final class BinaryStl {
    private static final int COMMENT_BYTES = 80;
    private static final int HEADER_BYTES = COMMENT_BYTES + Integer.BYTES;
    private static final int FACET_BYTES = 50;
    private static final int CORNERS_OFFSET = 12;
    private static final int ATTRIBUTE_OFFSET = 48;
    private static final int FACETS_PER_READ = 4096;
    private static final int MIN_REPORTED_FACETS = 1 << 20;

    /** In Materialise Magics' files, this is in the comment, before the bytes of the object's colour. */
    private static final String MAGICS_COLOR = "COLOR=";

    /** MeshLab writes this for Magics' order of colours, but sets the flag for a colour. */
    private static final String MESHLAB_COLOR = MAGICS_COLOR + "\u007f\u007f\u007f MATERIAL=";

    private static final int FLAG_BIT = 0x8000;
    private static final int CHANNEL_BITS = 5;
    private static final int MAX_LEVEL = (1 << CHANNEL_BITS) - 1;

    private final Path file;
    private final long size;
    private final long count;
    private final int objectColor;
    private final boolean isFromMeshLab;

    BinaryStl(Path file) throws IOException {
        this.file = file;
        size = InputFiles.requireContent(file);
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        try (InputStream stream = InputFiles.open(file)) {
            stream.readNBytes(header.array(), 0, HEADER_BYTES);
        }
        count = Integer.toUnsignedLong(header.getInt(COMMENT_BYTES));
        String comment = new String(header.array(), 0, COMMENT_BYTES, StandardCharsets.ISO_8859_1);
        isFromMeshLab = comment.contains(MESHLAB_COLOR);
        int keyword = comment.indexOf(MAGICS_COLOR);
        objectColor = keyword < 0
                ? FacetSink.NO_COLOR
                : header.order(ByteOrder.BIG_ENDIAN).getInt(keyword + MAGICS_COLOR.length()) >>> Byte.SIZE;
    }

    /** Binary files may start with "solid" too, so the size decides, or else the zero in a small count's high byte. */
    boolean isBinary() {
        if (size == neededBytes()) {
            return true;
        }
        try (ByteSource source = new ByteSource(file, ProgressListener.NONE)) {
            source.request(HEADER_BYTES + FACET_BYTES);
            int length = Math.min(source.available(), HEADER_BYTES + FACET_BYTES);
            return IntStream.range(0, length).anyMatch(index -> source.window()[source.position() + index] == 0);
        }
    }

    /** The facets that the header declares, as far as the file has room for them. */
    long count() {
        return Math.min(count, size / FACET_BYTES);
    }

    void read(FacetSink sink, ProgressListener listener) throws IOException {
        if (size < neededBytes()) {
            throw cutOff();
        }
        // To Magics an attribute of 0 is black, but other programs copy its comment and leave every attribute at 0.
        boolean hasFacetColors = objectColor == FacetSink.NO_COLOR || hasAttributes();
        ByteBuffer block = ByteBuffer.allocate(FACETS_PER_READ * FACET_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        double[] corners = new double[FacetSink.COORDINATES];
        Progress progress = new Progress(
                count < MIN_REPORTED_FACETS ? Progress.hidden(listener) : listener,
                "Reading " + file.getFileName(),
                count);
        try (InputStream stream = openFacets()) {
            for (long done = 0; done < count; done += FACETS_PER_READ) {
                int length = fill(block.array(), stream, done);
                for (int start = 0; start < length; start += FACET_BYTES) {
                    for (int index = 0; index < corners.length; index++) {
                        corners[index] = block.getFloat(start + CORNERS_OFFSET + index * Float.BYTES);
                    }
                    sink.accept(
                            corners, hasFacetColors ? colorOf(block.getShort(start + ATTRIBUTE_OFFSET)) : objectColor);
                }
                progress.advance(length / FACET_BYTES);
            }
            warnOfRest(stream, listener);
        }
    }

    private boolean hasAttributes() throws IOException {
        ByteBuffer block = ByteBuffer.allocate(FACETS_PER_READ * FACET_BYTES);
        try (InputStream stream = openFacets()) {
            for (long done = 0; done < count; done += FACETS_PER_READ) {
                int length = fill(block.array(), stream, done);
                for (int start = 0; start < length; start += FACET_BYTES) {
                    if (block.getShort(start + ATTRIBUTE_OFFSET) != 0) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private InputStream openFacets() throws IOException {
        InputStream stream = InputFiles.open(file);
        try {
            stream.skipNBytes(HEADER_BYTES);
            return stream;
        } catch (IOException failure) {
            stream.close();
            throw failure;
        }
    }

    /** Reads the facets that follow the first {@code done}, and returns their length in bytes. */
    private int fill(byte[] block, InputStream stream, long done) throws IOException {
        int length = FACET_BYTES * (int) Math.min(FACETS_PER_READ, count - done);
        if (stream.readNBytes(block, 0, length) < length) {
            throw cutOff();
        }
        return length;
    }

    /** Padding is common, but room for another facet means that the count is wrong. */
    private void warnOfRest(InputStream stream, ProgressListener listener) throws IOException {
        byte[] next = stream.readNBytes(FACET_BYTES);
        if (next.length == FACET_BYTES
                && IntStream.range(0, FACET_BYTES).anyMatch(index -> Byte.toUnsignedInt(next[index]) > ' ')) {
            listener.warning(file + ": ignored the data after the last facet; the header's count may be too low");
        }
    }

    /** Magics has red in the low bits and clears the flag for a colour. VisCAM and SolidView have blue there, and set it. */
    private int colorOf(short attribute) {
        boolean isMagics = objectColor != FacetSink.NO_COLOR;
        if (((attribute & FLAG_BIT) != 0) == (isMagics && !isFromMeshLab)) {
            return objectColor;
        }
        int color = 0;
        for (int channel = 0; channel < 3; channel++) {
            int level = (attribute >> (CHANNEL_BITS * (isMagics ? channel : 2 - channel))) & MAX_LEVEL;
            color = (color << Byte.SIZE) | Math.round(level * VertexColors.BYTE_SCALE / MAX_LEVEL);
        }
        return color;
    }

    private long neededBytes() {
        return HEADER_BYTES + count * FACET_BYTES;
    }

    private BadInputException cutOff() {
        return new BadInputException(
                file, "the file is cut off, or is not STL: it has " + size + " of " + neededBytes() + " bytes");
    }
}
