package org.niftrace.formats.internal.ply;

import java.nio.ByteOrder;
import java.util.List;
import java.util.function.IntConsumer;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.LineScanner;

/** The values after a PLY header, in the order of the file, whether they are ASCII or binary. */
abstract class PlyRecords {
    private PlyElement element = new PlyElement("", 0, List.of());
    private int record;

    static PlyRecords after(PlyHeader header, LineScanner lines, ByteSource source) {
        ByteOrder order = header.order();
        return order == null ? new Ascii(lines) : new Binary(source, order);
    }

    /** The next value. A double holds every 32-bit integer exactly. */
    abstract double next(PlyType type);

    /** An error at the current place in the file. */
    abstract BadInputException error(String problem);

    /** Checks that the record has no more values than the header declares, where the encoding can tell. */
    abstract void endRecord();

    /** Reads all records of an element; {@code reader} takes the values of one, given its number. */
    final void forEach(PlyElement element, IntConsumer reader) {
        this.element = element;
        int count = element.properties().isEmpty() ? 0 : element.count();
        for (record = 0; record < count; record++) {
            reader.accept(record);
            endRecord();
        }
    }

    /** Names the current record for a message. */
    final String place() {
        return element.describe(record);
    }

    /** How many values of a property follow. */
    final int length(PlyProperty property) {
        if (!property.isList()) {
            return 1;
        }
        double length = next(property.firstType());
        if (length < 0 || length != (int) length) {
            throw error(place() + " has a list of length " + plain(length));
        }
        return (int) length;
    }

    final void skip(PlyProperty property) {
        for (int left = length(property); left > 0; left--) {
            next(property.type());
        }
    }

    final BadInputException cutOff() {
        return error("the file is cut off in " + place());
    }

    static String plain(double value) {
        return value == (long) value ? Long.toString((long) value) : Double.toString(value);
    }

    final void skipAll(PlyElement skipped) {
        forEach(skipped, number -> skipped.properties().forEach(this::skip));
    }

    /** Records as text. Each starts on a new line, and may run over several. */
    static final class Ascii extends PlyRecords {
        private final LineScanner lines;

        Ascii(LineScanner lines) {
            this.lines = lines;
        }

        @Override
        double next(PlyType type) {
            if (!lines.hasWord() && !lines.nextLine()) {
                throw cutOff();
            }
            return lines.number();
        }

        @Override
        BadInputException error(String problem) {
            return lines.error(problem);
        }

        @Override
        void endRecord() {
            if (lines.hasWord()) {
                throw error(place() + " does not have the number of values that the header declares");
            }
        }
    }

    /** Records as packed bytes, in either order. */
    static final class Binary extends PlyRecords {
        private final ByteSource source;
        private final boolean bigEndian;

        Binary(ByteSource source, ByteOrder order) {
            this.source = source;
            bigEndian = order.equals(ByteOrder.BIG_ENDIAN);
        }

        @Override
        double next(PlyType type) {
            if (!source.request(type.bytes)) {
                throw cutOff();
            }
            byte[] bytes = source.window();
            int start = source.position();
            source.advance(type.bytes);
            return switch (type) {
                case INT8 -> bytes[start];
                case UINT8 -> Byte.toUnsignedInt(bytes[start]);
                case INT16 -> shortAt(bytes, start);
                case UINT16 -> Short.toUnsignedInt(shortAt(bytes, start));
                case INT32 -> intAt(bytes, start);
                case UINT32 -> (double) Integer.toUnsignedLong(intAt(bytes, start));
                case INT64 -> (double) longAt(bytes, start);
                case FLOAT32 -> Float.intBitsToFloat(intAt(bytes, start));
                case FLOAT64 -> Double.longBitsToDouble(longAt(bytes, start));
            };
        }

        @Override
        BadInputException error(String problem) {
            return new BadInputException(source.file, problem);
        }

        @Override
        void endRecord() {
            // Nothing marks the end of a binary record.
        }

        // Shifts are quick from the first call, whereas a ByteBuffer or a VarHandle is slow until it is fully compiled.
        private int intAt(byte[] bytes, int start) {
            int value = (bytes[start] & 0xFF)
                    | ((bytes[start + 1] & 0xFF) << 8)
                    | ((bytes[start + 2] & 0xFF) << 16)
                    | (bytes[start + 3] << 24);
            return bigEndian ? Integer.reverseBytes(value) : value;
        }

        private short shortAt(byte[] bytes, int start) {
            short value = (short) ((bytes[start] & 0xFF) | (bytes[start + 1] << 8));
            return bigEndian ? Short.reverseBytes(value) : value;
        }

        private long longAt(byte[] bytes, int start) {
            long high = intAt(bytes, bigEndian ? start : start + Integer.BYTES);
            int low = intAt(bytes, bigEndian ? start + Integer.BYTES : start);
            return (high << Integer.SIZE) | Integer.toUnsignedLong(low);
        }
    }
}
