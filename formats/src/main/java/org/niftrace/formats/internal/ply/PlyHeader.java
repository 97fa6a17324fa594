package org.niftrace.formats.internal.ply;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.FileNames;
import org.niftrace.formats.internal.text.LineScanner;
import org.niftrace.formats.internal.text.Quotes;

/**
 * The text that starts a PLY file.
 *
 * @param order the byte order of the records; null if they are ASCII
 * @param textures the pictures that {@code TextureFile} comments name
 * @param comments all others
 */
record PlyHeader(@Nullable ByteOrder order, List<PlyElement> elements, List<String> textures, List<String> comments) {
    /** A digit and a space. */
    private static final int MIN_ASCII_VALUE_BYTES = 2;

    static PlyHeader read(LineScanner lines, ByteSource source) {
        if (!lines.nextLine() || !lines.takeKeyword("ply")) {
            throw new BadInputException(source.file, "not a PLY file: it does not start with \"ply\"");
        }
        String format = null;
        ByteOrder order = null;
        List<String> textures = new ArrayList<>();
        List<String> comments = new ArrayList<>();
        List<PlyElement> elements = new ArrayList<>();
        for (String keyword = nextKeyword(lines); !keyword.equals("end_header"); keyword = nextKeyword(lines)) {
            switch (keyword) {
                case "format" -> {
                    format = lines.word("a format");
                    order = orderOf(format, lines);
                }
                case "element" -> elements.add(element(lines));
                case "property" -> {
                    if (elements.isEmpty()) {
                        throw lines.error("a property comes before the first element");
                    }
                    elements.get(elements.size() - 1).properties().add(property(lines));
                }
                case "comment", "obj_info" ->
                    (lines.takeKeyword("texturefile") ? textures : comments).add(lines.rest());
                default ->
                    throw lines.error("expected a header line or end_header, but found " + Quotes.quote(keyword));
            }
        }
        if (format == null) {
            throw lines.error("the header has no format line");
        }
        PlyHeader header = new PlyHeader(order, elements, textures, comments);
        header.checkCounts(source);
        return header;
    }

    /** The first element of this name that has records. */
    Optional<PlyElement> find(String name) {
        return elements.stream()
                .filter(element -> element.name().equals(name) && element.count() > 0)
                .findFirst();
    }

    /** A bit for each texture whose file exists. */
    BitSet texturesFoundBeside(Path file) {
        BitSet found = new BitSet();
        for (int number = 0; number < textures.size(); number++) {
            found.set(number, FileNames.findMoved(file, textures.get(number)).isPresent());
        }
        return found;
    }

    /** Runs before any array is sized by a count. */
    private void checkCounts(ByteSource source) {
        long room = source.size();
        for (PlyElement element : elements) {
            long recordBytes = element.properties().stream()
                    .mapToLong(property -> order == null ? MIN_ASCII_VALUE_BYTES : property.firstType().bytes)
                    .sum();
            if (element.count() > 0 && recordBytes > room / element.count()) {
                throw new BadInputException(
                        source.file,
                        "the file is cut off: its " + source.size() + " bytes end before "
                                + element.describe(element.count() - 1));
            }
            room -= recordBytes * element.count();
        }
    }

    private static String nextKeyword(LineScanner lines) {
        boolean present = lines.nextLine();
        String keyword = present ? lines.word("a keyword").toLowerCase(Locale.ROOT) : "";
        if (!present || (lines.isUnterminated() && !keyword.equals("end_header"))) {
            throw lines.error("the file is cut off in its header");
        }
        return keyword;
    }

    private static @Nullable ByteOrder orderOf(String format, LineScanner lines) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "ascii" -> null;
            case "binary_little_endian" -> ByteOrder.LITTLE_ENDIAN;
            case "binary_big_endian" -> ByteOrder.BIG_ENDIAN;
            default -> throw lines.error("unknown format " + Quotes.quote(format));
        };
    }

    private static PlyElement element(LineScanner lines) {
        String name = lines.word("an element's name").toLowerCase(Locale.ROOT);
        double count = lines.number();
        if (count < 0 || count != (int) count) {
            throw lines.error("an element's count must be a whole number from 0 to " + Integer.MAX_VALUE);
        }
        return new PlyElement(name, (int) count, new ArrayList<>());
    }

    private static PlyProperty property(LineScanner lines) {
        PlyType lengthType = lines.takeKeyword("list") ? PlyType.named(lines.word("a type"), lines) : null;
        PlyType type = PlyType.named(lines.word("a type"), lines);
        return new PlyProperty(lines.word("a property's name").toLowerCase(Locale.ROOT), type, lengthType);
    }
}
