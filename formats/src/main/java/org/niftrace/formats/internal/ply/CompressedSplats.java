package org.niftrace.formats.internal.ply;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.formats.internal.splat.SplatCollector;
import org.niftrace.formats.internal.splat.SplatPlyFormat;

/** PlayCanvas's compressed PLY: four packed words a splat, quantized between the minima and maxima of its chunk. */
final class CompressedSplats {
    static final String POSITION = "packed_position";

    private static final List<String> WORDS = List.of(POSITION, "packed_scale", "packed_rotation", "packed_color");
    private static final int CHUNK_SPLATS = 256;

    /** What a chunk has a minimum and a maximum of. Older files lack the colours'. */
    private static final List<String> RANGES = List.of("x", "y", "z", "scale_x", "scale_y", "scale_z", "r", "g", "b");

    private static final int COLOR_RANGES = 6;

    private final List<double[]> chunks = new ArrayList<>();
    private final IntArrayList words = new IntArrayList();
    private final IntArrayList harmonics = new IntArrayList();

    private CompressedSplats() {}

    static SplatCollector read(Path file, PlyHeader header, PlyRecords records) {
        int count = header.find("vertex").orElseThrow().count();
        int degree = header.find("sh")
                .map(element -> PlySplats.degreeOf(file, element))
                .orElse(0);
        SplatCollector splats = new SplatCollector(file, degree, count);
        List<String> higher =
                SplatPlyFormat.propertiesOf(degree).subList(SplatRecord.sizeOf(0), SplatRecord.sizeOf(degree));
        CompressedSplats packed = new CompressedSplats();
        header.elements().forEach(element -> packed.read(file, element, higher, records));
        if (packed.chunks.size() < Scalars.ceilDiv(count, CHUNK_SPLATS)
                || packed.harmonics.size() < count * higher.size()) {
            throw new BadInputException(file, "the file has too few chunks or harmonics for its " + count + " splats");
        }
        for (int splat = 0; splat < count; splat++) {
            packed.unpack(splat, higher.size(), splats);
            splats.add();
        }
        return splats;
    }

    private void read(Path file, PlyElement element, List<String> higher, PlyRecords records) {
        switch (element.count() == 0 ? "" : element.name()) {
            case "chunk" -> {
                List<String> limits = RANGES.stream()
                        .limit(element.indexOf(false, "min_r") < 0 ? COLOR_RANGES : RANGES.size())
                        .flatMap(range -> Stream.of("min_" + range, "max_" + range))
                        .toList();
                new PlyColumns(file, element, limits).read(records, (row, number) -> chunks.add(row.clone()));
            }
            case "vertex" ->
                new PlyColumns(file, element, WORDS)
                        .read(
                                records,
                                (row, number) -> Arrays.stream(row).forEach(word -> words.add((int) (long) word)));
            case "sh" ->
                new PlyColumns(file, element, higher)
                        .read(
                                records,
                                (row, number) -> Arrays.stream(row).forEach(level -> harmonics.add((int) level)));
            default -> records.skipAll(element);
        }
    }

    private void unpack(int splat, int higher, SplatCollector target) {
        double[] chunk = chunks.get(splat / CHUNK_SPLATS);
        int first = splat * WORDS.size();
        // Positions and scales have 11, 10 and 11 bits, and lie side by side in a record as in a chunk.
        for (int range = 0; range < COLOR_RANGES; range++) {
            int word = words.getInt(first + range / 3);
            double fraction = range % 3 == 0
                    ? fraction(word, 21, 11)
                    : range % 3 == 1 ? fraction(word, 11, 10) : fraction(word, 0, 11);
            if (range < SplatRecord.LOG_SCALE) {
                target.position[range] = dequantize(chunk, range, fraction);
            } else {
                target.splat[range] = (float) dequantize(chunk, range, fraction);
            }
        }
        unpackRotation(words.getInt(first + 2), target.splat);
        for (int channel = 0; channel < 4; channel++) {
            target.setColor(
                    channel,
                    dequantize(chunk, COLOR_RANGES + channel, fraction(words.getInt(first + 3), 24 - 8 * channel, 8)));
        }
        for (int at = 0; at < higher; at++) {
            int level = harmonics.getInt(splat * higher + at);
            target.splat[SplatRecord.sizeOf(0) + at] = level == 0 ? -4 : level == 255 ? 4 : (level + 0.5f) / 32 - 4;
        }
    }

    /** "Smallest three" packing: two bits name the largest component, which follows from the other three. */
    private static void unpackRotation(int word, float[] splat) {
        int largest = word >>> 30;
        double rest = 1;
        for (int stored = 0; stored < 3; stored++) {
            double value = (fraction(word, 20 - 10 * stored, 10) - 0.5) * Math.sqrt(2);
            splat[SplatRecord.ROTATION + (stored < largest ? stored : stored + 1)] = (float) value;
            rest -= value * value;
        }
        splat[SplatRecord.ROTATION + largest] = (float) Math.sqrt(Math.max(0, rest));
    }

    private static double fraction(int word, int shift, int bits) {
        int max = (1 << bits) - 1;
        return (double) (word >>> shift & max) / max;
    }

    /** A range that the chunk lacks runs from 0 to 1. */
    private static double dequantize(double[] chunk, int range, double fraction) {
        return 2 * range < chunk.length
                ? chunk[2 * range] * (1 - fraction) + chunk[2 * range + 1] * fraction
                : fraction;
    }
}
