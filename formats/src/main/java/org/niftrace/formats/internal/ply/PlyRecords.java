package org.niftrace.formats.internal.ply;

import java.util.List;
import java.util.function.IntConsumer;
import org.niftrace.core.BadInputException;

/** The values after a PLY header, in the order of the file, whether they are ASCII or binary. */
abstract class PlyRecords {
    private PlyElement element = new PlyElement("", 0, List.of());
    private int record;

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
}
