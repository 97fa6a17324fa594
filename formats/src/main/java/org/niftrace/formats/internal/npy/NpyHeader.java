package org.niftrace.formats.internal.npy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Scalars;

/**
 * What precedes the values of a two-dimensional {@code .npy} array of floats.
 *
 * @param valueBytes 4 for float32 and 8 for float64
 * @param columnMajor whether the values are in Fortran's order
 * @param length the bytes before the first value
 */
record NpyHeader(long rows, int columns, ByteOrder order, int valueBytes, boolean columnMajor, int length) {
    private static final String MAGIC = "\u0093NUMPY";
    private static final int VERSION_BYTES = 2;
    private static final int NEWEST_VERSION = 3;
    private static final int MAX_DICTIONARY_BYTES = 0xFFFF;
    private static final int ALIGNMENT = 64;

    private static final Pattern TYPE = entry("descr", "['\"]([!-&(-~]{1,16})['\"]");
    private static final Pattern FORTRAN_ORDER = entry("fortran_order", "(True|False)");
    private static final Pattern SHAPE = entry("shape", "\\(([\\d, L]{0,80})\\)");
    private static final Pattern FLOAT_TYPE = Pattern.compile("[<>=]?f[48]");
    private static final Pattern TWO_AXES = Pattern.compile(" *(\\d{1,15})L? *, *(\\d{1,9})L?[ ,]*");

    static NpyHeader read(Path file, InputStream stream, List<Integer> allowedColumns) throws IOException {
        if (!MAGIC.equals(new String(stream.readNBytes(MAGIC.length()), StandardCharsets.ISO_8859_1))) {
            throw new BadInputException(file, "not a .npy file; write it with numpy.save");
        }
        int version = Byte.toUnsignedInt(take(file, stream, VERSION_BYTES).get());
        if (version < 1 || version > NEWEST_VERSION) {
            throw new BadInputException(
                    file, ".npy version " + version + " is not supported, only 1 to " + NEWEST_VERSION);
        }
        ByteBuffer sizeField = take(file, stream, version == 1 ? Short.BYTES : Integer.BYTES);
        int size = version == 1 ? Short.toUnsignedInt(sizeField.getShort()) : sizeField.getInt();
        if (size < 0 || size > MAX_DICTIONARY_BYTES) {
            throw new BadInputException(
                    file, "the header is corrupt: it claims " + Integer.toUnsignedString(size) + " bytes");
        }
        String dictionary = new String(take(file, stream, size).array(), StandardCharsets.ISO_8859_1);

        String type = find(file, TYPE, dictionary, "plain type");
        if (!FLOAT_TYPE.matcher(type).matches()) {
            throw new BadInputException(file, "the values have type " + type + ", but must be float32 or float64");
        }
        String shape = find(file, SHAPE, dictionary, "shape");
        Matcher axes = TWO_AXES.matcher(shape);
        if (!axes.matches() || !allowedColumns.contains(Integer.parseInt(axes.group(2)))) {
            throw new BadInputException(
                    file,
                    "the array has shape (" + shape + "), but must be "
                            + allowedColumns.stream()
                                    .map(columns -> "(N, " + columns + ")")
                                    .collect(Collectors.joining(" or ")));
        }
        return new NpyHeader(
                Long.parseLong(axes.group(1)),
                Integer.parseInt(axes.group(2)),
                type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                type.endsWith("4") ? Float.BYTES : Double.BYTES,
                find(file, FORTRAN_ORDER, dictionary, "order").equals("True"),
                MAGIC.length() + VERSION_BYTES + sizeField.capacity() + size);
    }

    /** A version 1 header for rows of a type such as {@code <f4}. */
    static byte[] encode(String type, int rows, int columns) {
        String dictionary =
                "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + rows + ", " + columns + "), }";
        int prefix = MAGIC.length() + VERSION_BYTES + Short.BYTES;
        int size = Scalars.roundUp(prefix + dictionary.length() + 1, ALIGNMENT) - prefix;
        String padded = dictionary + " ".repeat(size - dictionary.length() - 1) + "\n";
        return ByteBuffer.allocate(prefix + size)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC.getBytes(StandardCharsets.ISO_8859_1))
                .put(new byte[] {1, 0})
                .putShort((short) size)
                .put(padded.getBytes(StandardCharsets.ISO_8859_1))
                .array();
    }

    private static ByteBuffer take(Path file, InputStream stream, int count) throws IOException {
        byte[] bytes = stream.readNBytes(count);
        if (bytes.length < count) {
            throw new BadInputException(file, "the file is cut off in its header");
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static Pattern entry(String key, String value) {
        return Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value);
    }

    private static String find(Path file, Pattern entry, String dictionary, String meaning) {
        Matcher matcher = entry.matcher(dictionary);
        if (!matcher.find()) {
            throw new BadInputException(file, "the header gives no " + meaning + " for the array");
        }
        return matcher.group(1);
    }
}
