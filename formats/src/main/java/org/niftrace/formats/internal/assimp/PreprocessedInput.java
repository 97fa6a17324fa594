package org.niftrace.formats.internal.assimp;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.LineScanner;
import org.niftrace.formats.internal.text.Quotes;

/** Copies a file in the form that Assimp reads best: text in plain UTF-8, and STL only if it is whole. */
final class PreprocessedInput {
    private static final int STL_HEADER_BYTES = 84;
    private static final int STL_TRIANGLE_BYTES = 50;
    private static final String BINARY_FBX = "Kaydara FBX Binary";
    private static final Set<String> IGNORED_STL_KEYWORDS = Set.of("facet", "outer", "endloop", "endfacet", "color");

    private static final Pattern PERSPECTIVE = Pattern.compile("(?s)<perspective>.{0,1000}?</perspective>");
    private static final Pattern VERTICAL_ANGLE = Pattern.compile("<yfov[^<]*</yfov>");

    private PreprocessedInput() {}

    static void write(Path file, Path copy, ProgressListener listener) throws IOException {
        byte[] head;
        try (InputStream stream = InputFiles.open(file)) {
            head = stream.readNBytes(STL_HEADER_BYTES);
        }
        if (InputFiles.extension(file).equals("stl")) {
            copyStl(file, head, copy, listener);
        } else if (new String(head, StandardCharsets.ISO_8859_1).startsWith(BINARY_FBX)) {
            Files.copy(file, copy);
        } else {
            String text = ByteSource.readText(file).replace("\r\n", "\n").replace('\r', '\n');
            Files.writeString(copy, InputFiles.extension(file).equals("dae") ? plainCollada(text) : text);
        }
    }

    /**
     * Drops the XML declaration, whose encoding no longer applies. Assimp loses the field of view of a camera that has
     * no name or only a yfov, so this adds a name, and an aspect ratio of 1 beside each yfov.
     */
    private static String plainCollada(String text) {
        String named = text.replaceFirst("\\A\\s*<\\?xml[^>]*>", "")
                .replaceAll("<camera\\s(?![^<>]*\\bname\\s*=)", "<camera name=\"camera\" ");
        return PERSPECTIVE.matcher(named).replaceAll(view -> {
            Matcher angle = VERTICAL_ANGLE.matcher(view.group());
            return Matcher.quoteReplacement(
                    angle.find()
                            ? "<perspective>" + angle.group() + "<aspect_ratio>1</aspect_ratio></perspective>"
                            : view.group());
        });
    }

    /** Binary files may start with "solid" too, so the size and the triangle count's high byte decide. */
    private static void copyStl(Path file, byte[] head, Path copy, ProgressListener listener) throws IOException {
        long size = Files.size(file);
        long count = head.length < STL_HEADER_BYTES
                ? 0
                : Integer.toUnsignedLong(
                        ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getInt(STL_HEADER_BYTES - Integer.BYTES));
        long needed = STL_HEADER_BYTES + count * STL_TRIANGLE_BYTES;
        if (size != needed && isText(file)) {
            copyStlText(file, copy, listener);
        } else if (size < needed) {
            throw new BadInputException(
                    file, "the file is cut off, or is not STL: it has " + size + " of " + needed + " bytes");
        } else if (count > Mesh.MAX_TRIANGLES) {
            throw Polygons.tooLarge(file);
        } else {
            // Assimp takes a file with padding at its end for text.
            try (FileChannel source = InputFiles.openChannel(file);
                    FileChannel target = FileChannel.open(copy, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                while (target.size() < needed && source.position() < source.size()) {
                    target.transferFrom(source, target.size(), needed - target.size());
                }
            }
        }
    }

    /** The first triangle of a binary file ends in two bytes that are almost always zero. */
    private static boolean isText(Path file) {
        try (ByteSource source = new ByteSource(file, ProgressListener.NONE)) {
            source.request(STL_HEADER_BYTES + STL_TRIANGLE_BYTES);
            int length = Math.min(source.available(), STL_HEADER_BYTES + STL_TRIANGLE_BYTES);
            return IntStream.range(0, length).allMatch(index -> source.window()[source.position() + index] != 0);
        }
    }

    /** Assimp passes over what it does not understand, so a damaged file would silently lose triangles. */
    private static void copyStlText(Path file, Path copy, ProgressListener listener) throws IOException {
        try (ByteSource source = new ByteSource(file, listener);
                Writer text = Files.newBufferedWriter(copy)) {
            LineScanner lines = new LineScanner(source, false);
            text.write("solid mesh\n");
            long vertices = 0;
            String keyword = "";
            while (lines.nextLine()) {
                keyword = lines.word("a statement").toLowerCase(Locale.ROOT);
                if (keyword.equals("vertex")) {
                    text.write(vertices++ % 3 == 0 ? "facet normal 0 0 0\nvertex " : "vertex ");
                    text.write((float) lines.number() + " " + (float) lines.number() + " " + (float) lines.number()
                            + "\n");
                } else if (!IGNORED_STL_KEYWORDS.contains(keyword) && !keyword.matches("(end)?solid.*")) {
                    throw lines.error("expected an STL statement, but found " + Quotes.quote(keyword));
                } else if (vertices % 3 != 0) {
                    throw lines.error("a facet must have three vertices");
                }
            }
            if (!keyword.startsWith("endsolid")) {
                throw lines.error("the file is cut off: it does not end in \"endsolid\"");
            }
            text.write("endsolid mesh\n");
        }
    }
}
