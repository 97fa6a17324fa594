package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.niftrace.core.BadInputException;

/** Reads some of an element's properties by name, and passes over the others. */
final class PlyColumns {
    private final PlyElement element;

    /** For each property, its index among the requested names, or -1. */
    private final int[] columns;

    private final double[] row;

    PlyColumns(Path file, PlyElement element, List<String> names) {
        this.element = element;
        for (String name : names) {
            if (element.indexOf(false, name) < 0) {
                throw new BadInputException(
                        file, "the splats lack the property " + name + " of their " + element.name() + " element");
            }
        }
        columns = element.properties().stream()
                .mapToInt(property -> property.isList() ? -1 : names.indexOf(property.name()))
                .toArray();
        row = new double[names.size()];
    }

    /** The reader gets each record's values, in an array that is reused, and its number. */
    void read(PlyRecords records, ObjIntConsumer<double[]> reader) {
        records.forEach(element, record -> {
            for (int property = 0; property < columns.length; property++) {
                if (columns[property] < 0) {
                    records.skip(element.properties().get(property));
                } else {
                    row[columns[property]] =
                            records.next(element.properties().get(property).type());
                }
            }
            reader.accept(row, record);
        });
    }
}
