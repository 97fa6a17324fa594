package org.niftrace.formats.internal.assimp;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.Encodings;
import org.niftrace.formats.internal.text.LineScanner;

/** Lists the records of an FBX file, binary or text, that Assimp has accepted. Their nesting is left out. */
final class FbxRecords {
    private static final String BINARY_SIGNATURE = "Kaydara FBX Binary";
    private static final int VERSION_OFFSET = 23;

    /** From this version on, a record's three sizes have 64 bits each. */
    private static final int WIDE_VERSION = 7500;

    private static final Pattern TEXT_VALUE = Pattern.compile("\"([^\"]*)\"|[^\\s,{}\"]+");

    /** A record's name and its values as text. An object's name is without its class. */
    record Entry(String name, List<String> values) {
        String value(int index) {
            return index < values.size() ? values.get(index) : "";
        }
    }

    private FbxRecords() {}

    static boolean isBinary(Path file) throws IOException {
        try (InputStream stream = InputFiles.open(file)) {
            return new String(stream.readNBytes(BINARY_SIGNATURE.length()), StandardCharsets.ISO_8859_1)
                    .equals(BINARY_SIGNATURE);
        }
    }

    /** Visits the records with one of the names, in the file's order. */
    static void read(Path file, Set<String> names, Consumer<Entry> visitor) throws IOException {
        if (isBinary(file)) {
            readBinary(file, names, visitor);
        } else {
            readText(file, names, visitor);
        }
    }

    private static void readText(Path file, Set<String> names, Consumer<Entry> visitor) {
        try (ByteSource source = new ByteSource(file, ProgressListener.NONE)) {
            LineScanner lines = new LineScanner(source, false);
            while (lines.nextLine()) {
                String[] start = lines.word("a record").split(":", 2);
                if (start.length == 2 && names.contains(start[0])) {
                    List<String> values = TEXT_VALUE
                            .matcher(start[1] + " " + lines.rest())
                            .results()
                            .map(value -> value.group(1) == null
                                    ? value.group()
                                    : value.group(1).replaceFirst("^\\w+::", ""))
                            .toList();
                    visitor.accept(new Entry(start[0], values));
                }
            }
        }
    }

    /** A record is the offset of its end, the count and the length of its values, its name, those values and its children. */
    private static void readBinary(Path file, Set<String> names, Consumer<Entry> visitor) throws IOException {
        ByteBuffer bytes;
        try (FileChannel channel = InputFiles.openChannel(file)) {
            bytes = channel.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE))
                    .order(ByteOrder.LITTLE_ENDIAN);
        }
        boolean wide = bytes.position(VERSION_OFFSET).getInt() >= WIDE_VERSION;
        long topLevelEnd = 0;
        while (bytes.remaining() > 3 * Long.BYTES) {
            boolean isTopLevel = bytes.position() >= topLevelEnd;
            long end = size(bytes, wide);
            size(bytes, wide);
            int length = Math.toIntExact(size(bytes, wide));
            String name = text(bytes, Byte.toUnsignedInt(bytes.get()));
            if (isTopLevel) {
                // An empty record closes each list.
                if (end == 0) {
                    return;
                }
                topLevelEnd = end;
            }
            if (names.contains(name)) {
                visitor.accept(new Entry(
                        name, values(bytes.slice(bytes.position(), length).order(ByteOrder.LITTLE_ENDIAN))));
            }
            bytes.position(bytes.position() + length);
        }
    }

    private static long size(ByteBuffer bytes, boolean wide) {
        return wide ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
    }

    /** Those up to the first array or block of bytes. */
    private static List<String> values(ByteBuffer bytes) {
        List<String> values = new ArrayList<>();
        while (bytes.hasRemaining()) {
            switch (bytes.get()) {
                case 'C' -> values.add(String.valueOf(bytes.get()));
                case 'Y' -> values.add(String.valueOf(bytes.getShort()));
                case 'I' -> values.add(String.valueOf(bytes.getInt()));
                case 'L' -> values.add(String.valueOf(bytes.getLong()));
                case 'F' -> values.add(String.valueOf(bytes.getFloat()));
                case 'D' -> values.add(String.valueOf(bytes.getDouble()));
                case 'S' -> values.add(text(bytes, bytes.getInt()).split("\0", -1)[0]);
                default -> bytes.position(bytes.limit());
            }
        }
        return values;
    }

    private static String text(ByteBuffer bytes, int length) {
        byte[] characters = Natives.bytes(bytes.slice(bytes.position(), length));
        bytes.position(bytes.position() + length);
        return Encodings.decode(characters, 0, length);
    }
}
