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

/** Copies a file in the form that Assimp reads best, which for text is plain UTF-8. */
final class PreprocessedInput {
    private static final String BINARY_FBX = "Kaydara FBX Binary";

    private static final Pattern PERSPECTIVE = Pattern.compile("(?s)<perspective>.{0,1000}?</perspective>");
    private static final Pattern VERTICAL_ANGLE = Pattern.compile("<yfov[^<]*</yfov>");

    private PreprocessedInput() {}

    static void write(Path file, Path copy) throws IOException {
        byte[] head;
        try (InputStream stream = InputFiles.open(file)) {
            head = stream.readNBytes(BINARY_FBX.length());
        }
        if (new String(head, StandardCharsets.ISO_8859_1).startsWith(BINARY_FBX)) {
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
}
