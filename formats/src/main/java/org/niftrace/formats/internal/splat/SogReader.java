package org.niftrace.formats.internal.splat;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.ReadGuard;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Instance;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.formats.internal.text.FileNames;

/** Reads PlayCanvas's SOG, versions 1 to 3: an index, and lossless images that have one pixel for each splat. */
public final class SogReader {
    /** The name of the index. */
    public static final String META = "meta.json";

    private static final int ALPHA = 3;

    /** Up to version 2, a rotation's alpha is this plus the index of its omitted component. */
    private static final int FIRST_ROTATION_TAG = 252;

    /** In version 3, an opacity is stored as its square root times this. */
    private static final double OPAQUE_LEVEL = 204;

    private final Path file;
    private final SogFiles files;
    private final ProgressListener listener;
    private final SogMeta meta;
    private final @Nullable SogHarmonics harmonics;
    private final SplatCollector splats;

    private SogReader(Path file, SogFiles files, ProgressListener listener) {
        this.listener = listener;
        this.file = file;
        this.files = files;
        meta = SogMeta.of(files.meta());
        long bytes = Stream.of(
                        meta.image("means", 0),
                        meta.image("means", 1),
                        meta.image("scales", 0),
                        meta.image("quats", 0),
                        meta.image("sh0", 0))
                .mapToLong(files::storedSize)
                .sum();
        SplatCollector.checkCompressedCount(file, meta.count(), bytes);
        harmonics = SogHarmonics.read(file, files, meta, listener);
        splats = new SplatCollector(file, harmonics == null ? 0 : harmonics.degree, meta.count());
        splats.setMipFiltered(meta.isMipFiltered());
    }

    /** Whether the path is the folder of a capture that is not zipped, or its index, which a scene file may be named like. */
    public static boolean isUnbundled(Path path) {
        ReadGuard.requireAllowed(path);
        if (Files.isDirectory(path)) {
            return FileNames.find(path.resolve(META), META).isPresent();
        }
        if (!String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).endsWith(META)) {
            return false;
        }
        JsonObject root = JsonReader.read(path).asObject();
        return root.optional("means").or(() -> root.optional("lodLevels")).isPresent();
    }

    /** Takes an archive, a folder or the index in one. */
    public static Instance read(Path file, ProgressListener listener) {
        if (isUnbundled(file)) {
            Path index = Files.isDirectory(file)
                    ? FileNames.find(file.resolve(META), META).orElseThrow()
                    : file;
            return new SogReader(file, new SogFiles.Folder(index), listener).unpack();
        }
        try (ZipFile zip = InputFiles.openZip(file)) {
            return new SogReader(file, new SogFiles.Archive(file, zip), listener).unpack();
        } catch (ZipException | EOFException | IllegalArgumentException failure) {
            // The last is what ZipFile throws for a name or a comment that is not text.
            throw new BadInputException(file + ": the file is cut off or corrupt, or is no ZIP archive", failure);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private Instance unpack() {
        double[] min = meta.value("means", "mins").asNumbers(3);
        double[] max = meta.value("means", "maxs").asNumbers(3);
        float[][] scaleLevels = meta.levels("scales", 3);
        float[][] colorLevels = meta.levels("sh0", meta.version() == 1 ? 4 : 3);
        if (meta.isFlat()) {
            Arrays.fill(scaleLevels[2], Float.NEGATIVE_INFINITY);
        }
        SogImage low = image("means", 0);
        SogImage high = image("means", 1);
        SogImage scales = image("scales", 0);
        SogImage rotations = image("quats", 0);
        SogImage colors = image("sh0", 0);
        float[] values = splats.splat;
        for (int splat = 0; splat < meta.count(); splat++) {
            for (int axis = 0; axis < 3; axis++) {
                int level = SogImage.channel(low.pixel(splat), axis)
                        | (SogImage.channel(high.pixel(splat), axis) << Byte.SIZE);
                // A coordinate x is stored as sign(x) log(1 + |x|).
                double logarithm = min[axis] + (max[axis] - min[axis]) * level / 0xFFFF;
                splats.position[axis] = Math.copySign(StrictMath.expm1(Math.abs(logarithm)), logarithm);
                values[SplatRecord.LOG_SCALE + axis] = scaleLevels[axis][SogImage.channel(scales.pixel(splat), axis)];
                values[SplatRecord.HARMONICS + axis] = colorLevels[axis][SogImage.channel(colors.pixel(splat), axis)];
            }
            int alpha = SogImage.channel(colors.pixel(splat), ALPHA);
            switch (meta.version()) {
                case 1 -> values[SplatRecord.OPACITY_LOGIT] = colorLevels[ALPHA][alpha];
                case 2 -> splats.setOpacity(alpha / 255.0);
                default -> splats.setOpacity(alpha * alpha / (OPAQUE_LEVEL * OPAQUE_LEVEL));
            }
            if (meta.version() < 3) {
                unpackSmallestThree(rotations.pixel(splat));
            } else {
                unpackExponentialMap(rotations.pixel(splat));
            }
            if (harmonics != null) {
                harmonics.unpack(splat, values);
            }
            splats.add();
        }
        return splats.finish(listener);
    }

    private SogImage image(String attribute, int index) {
        return SogImage.read(file, files, meta.image(attribute, index), meta.count(), meta.count(), listener);
    }

    /** A splat with a wrong tag gets a rotation of 0, and so is dropped. */
    private void unpackSmallestThree(int pixel) {
        int omitted = SogImage.channel(pixel, ALPHA) - FIRST_ROTATION_TAG;
        if (omitted < 0) {
            Arrays.fill(splats.splat, SplatRecord.ROTATION, SplatRecord.ROTATION + 4, 0);
            return;
        }
        for (int stored = 0; stored < 3; stored++) {
            splats.splat[SplatRecord.ROTATION + (stored < omitted ? stored : stored + 1)] =
                    (float) ((SogImage.channel(pixel, stored) / 255.0 - 0.5) * Math.sqrt(2));
        }
        splats.completeRotation(omitted);
    }

    /** The bytes are a vector along the axis of rotation, whose length is 1 for half a turn. */
    private void unpackExponentialMap(int pixel) {
        int x = SogImage.channel(pixel, 0) - 128;
        int y = SogImage.channel(pixel, 1) - 128;
        int z = SogImage.channel(pixel, 2) - 128;
        double length = Vector3d.length(x, y, z);
        double halfAngle = Math.PI / 2 * length / 127;
        double scale = length == 0 ? 0 : StrictMath.sin(halfAngle) / length;
        splats.splat[SplatRecord.ROTATION] = (float) StrictMath.cos(halfAngle);
        splats.splat[SplatRecord.ROTATION + 1] = (float) (scale * x);
        splats.splat[SplatRecord.ROTATION + 2] = (float) (scale * y);
        splats.splat[SplatRecord.ROTATION + 3] = (float) (scale * z);
    }
}
