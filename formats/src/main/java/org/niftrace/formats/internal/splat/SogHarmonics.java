package org.niftrace.formats.internal.splat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.scene.SplatRecord;

/** A SOG capture's harmonics above degree 0: a palette of whole sets, and each splat's label in that palette. */
final class SogHarmonics {
    private static final String ATTRIBUTE = "shN";
    private static final int ENTRIES_PER_ROW = 64;
    private static final int MAX_DEGREE = 4;

    final int degree;

    private final Path file;
    private final SogImage palette;
    private final SogImage labels;
    private final float[][] levels;
    private final int labelMask;

    /** The pixels of one entry, each of which is one harmonic. */
    private final int entryPixels;

    private SogHarmonics(Path file, SogFiles files, SogMeta meta, ProgressListener listener) {
        this.file = file;
        long largestPalette = (long) meta.count() * pixelsOf(MAX_DEGREE);
        palette = SogImage.read(file, files, meta.image(ATTRIBUTE, 0), 0, largestPalette, listener);
        labels = SogImage.read(file, files, meta.image(ATTRIBUTE, 1), meta.count(), meta.count(), listener);
        // Early files do not state their degree.
        degree = IntStream.rangeClosed(1, MAX_DEGREE)
                .filter(candidate -> palette.width() == ENTRIES_PER_ROW * pixelsOf(candidate))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        file, "the palette of harmonics is " + palette.width() + " pixels wide, which fits no degree"));
        entryPixels = pixelsOf(degree);
        levels = meta.levels(ATTRIBUTE, 3);
        labelMask = meta.version() >= 3 ? 0xFFFFFF : 0xFFFF;
    }

    /** Null for a capture of degree 0. */
    static @Nullable SogHarmonics read(Path file, SogFiles files, SogMeta meta, ProgressListener listener) {
        return meta.has(ATTRIBUTE) ? new SogHarmonics(file, files, meta, listener) : null;
    }

    /** Fills in as many harmonics as the {@link SplatRecord} has room for. */
    void unpack(int splat, float[] values) {
        int label = labels.pixel(splat) & labelMask;
        if (label >= palette.pixels() / entryPixels) {
            throw new BadInputException(
                    file,
                    "splat " + (splat + 1) + " uses entry " + label + " of the palette of harmonics, which has "
                            + palette.pixels() / entryPixels);
        }
        for (int at = SplatRecord.sizeOf(0), index = label * entryPixels; at < values.length; at += 3, index++) {
            int pixel = palette.pixel(index);
            for (int channel = 0; channel < 3; channel++) {
                values[at + channel] = levels[channel][SogImage.channel(pixel, channel)];
            }
        }
    }

    private static int pixelsOf(int degree) {
        return SplatRecord.coefficientsOf(degree) - 1;
    }
}
