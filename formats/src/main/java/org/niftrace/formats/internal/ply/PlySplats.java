package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;
import org.niftrace.formats.internal.splat.SplatCollector;
import org.niftrace.formats.internal.splat.SplatPlyFormat;

/** Reads the Gaussian splats of a PLY file, plain or compressed. */
final class PlySplats {
    private static final String FLAT_AXIS = "scale_2";

    private PlySplats() {}

    static boolean areIn(PlyHeader header) {
        return header.find(PlyFaces.POLYGONS).isEmpty()
                && header.find("vertex")
                        .filter(vertex -> vertex.indexOf(false, "f_dc_0", "scale_0", CompressedSplats.POSITION) >= 0)
                        .isPresent();
    }

    static SplatCollector read(Path file, PlyHeader header, PlyRecords records) {
        PlyElement vertex = header.find("vertex").orElseThrow();
        if (vertex.indexOf(false, CompressedSplats.POSITION) >= 0) {
            return CompressedSplats.read(file, header, records);
        }
        int degree = degreeOf(file, vertex);
        SplatCollector splats = new SplatCollector(file, degree, vertex.count());
        List<String> names = new ArrayList<>(SplatPlyFormat.propertiesOf(degree));
        List<String> all = List.copyOf(names);
        // The discs of 2D Gaussian Splatting have no third scale.
        if (vertex.indexOf(false, FLAT_AXIS) < 0) {
            names.remove(FLAT_AXIS);
            splats.splat[all.indexOf(FLAT_AXIS)] = Float.NEGATIVE_INFINITY;
        }
        int[] offsets = names.stream().mapToInt(all::indexOf).toArray();
        PlyColumns columns = new PlyColumns(file, vertex, names);
        for (PlyElement element : header.elements()) {
            if (element.equals(vertex)) {
                columns.read(records, (row, number) -> {
                    for (int column = 0; column < row.length; column++) {
                        splats.splat[offsets[column]] = (float) row[column];
                    }
                    splats.add();
                });
            } else {
                records.skipAll(element);
            }
        }
        return splats;
    }

    static int degreeOf(Path file, PlyElement element) {
        long higher = element.properties().stream()
                .filter(property -> property.name().startsWith("f_rest_"))
                .count();
        return IntStream.rangeClosed(0, Splats.MAX_DEGREE)
                .filter(degree -> 3L * (SplatRecord.coefficientsOf(degree) - 1) == higher)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        file,
                        "the splats have " + higher
                                + " f_rest properties, but the degrees 0 to 3 have 0, 9, 24 or 45"));
    }
}
