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

    /** The width of Mip-Splatting's 3D smoothing filter, which its files leave to the renderer to apply. */
    private static final String SMOOTHING = "filter_3d";

    /** The opacity itself, in place of its logit. */
    private static final String LINEAR_OPACITY = "opacity_linear";

    private PlySplats() {}

    static boolean areIn(PlyHeader header) {
        return header.find(PlyFaces.POLYGONS).isEmpty()
                && header.find("vertex")
                        .filter(vertex -> vertex.indexOf(false, "f_dc_0", "scale_0", CompressedSplats.POSITION) >= 0)
                        .isPresent();
    }

    static SplatCollector read(Path file, PlyHeader header, PlyRecords records) {
        PlyElement vertex = header.find("vertex").orElseThrow();
        SplatCollector splats = vertex.indexOf(false, CompressedSplats.POSITION) >= 0
                ? CompressedSplats.read(file, header, records)
                : readPlain(file, header, vertex, records);
        splats.setMipFiltered(vertex.indexOf(false, SMOOTHING) >= 0
                || header.comments().stream().anyMatch(SplatPlyFormat::declaresMipFilter));
        return splats;
    }

    private static SplatCollector readPlain(Path file, PlyHeader header, PlyElement vertex, PlyRecords records) {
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
        boolean linearOpacity = vertex.indexOf(false, LINEAR_OPACITY) >= 0;
        int opacity = names.indexOf("opacity");
        if (linearOpacity) {
            names.set(opacity, LINEAR_OPACITY);
        }
        boolean smoothed = vertex.indexOf(false, SMOOTHING) >= 0;
        if (smoothed) {
            names.add(SMOOTHING);
        }
        PlyColumns columns = new PlyColumns(file, vertex, names);
        for (PlyElement element : header.elements()) {
            if (element.equals(vertex)) {
                columns.read(records, (row, number) -> {
                    System.arraycopy(row, 0, splats.position, 0, 3);
                    for (int column = 3; column < offsets.length; column++) {
                        splats.splat[offsets[column]] = (float) row[column];
                    }
                    if (linearOpacity) {
                        splats.setOpacity(row[opacity]);
                    }
                    if (smoothed) {
                        smooth(splats, row[offsets.length]);
                    }
                    splats.add();
                });
            } else {
                records.skipAll(element);
            }
        }
        return splats;
    }

    /** Convolves the splat with a round Gaussian of this standard deviation, which keeps its integral. */
    private static void smooth(SplatCollector splats, double deviation) {
        if (deviation == 0) {
            return;
        }
        float[] splat = splats.splat;
        double opacity = 1 / (1 + StrictMath.exp(-splat[SplatRecord.OPACITY_LOGIT]));
        for (int at = SplatRecord.LOG_SCALE; at < SplatRecord.ROTATION; at++) {
            // A disc has no volume to keep.
            if (splat[at] != Float.NEGATIVE_INFINITY) {
                double own = StrictMath.exp(splat[at]);
                double widened = StrictMath.hypot(own, deviation);
                opacity *= own / widened;
                splat[at] = (float) StrictMath.log(widened);
            }
        }
        splats.setOpacity(opacity);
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
