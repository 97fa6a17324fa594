package org.niftrace.formats.internal.splat;

import java.nio.file.Path;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Half;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Instance;

/** Reads Niantic's SPZ, versions 1 to 4, which quantizes each attribute and stores it for all splats together. */
public final class SpzReader {
    /** The harmonic of degree 0 is stored times this, which leaves room for colours beyond black and white. */
    private static final double COLOR_SCALE = 0.15;

    private static final int MAGNITUDE_BITS = 9;
    private static final int MAX_MAGNITUDE = (1 << MAGNITUDE_BITS) - 1;

    private final SpzHeader header;
    private final SplatCollector splats;

    private SpzReader(Path file, SpzHeader header) {
        this.header = header;
        splats = new SplatCollector(file, header.degree(), header.count());
        splats.setMipFiltered(header.has(SpzHeader.ANTIALIASED));
    }

    public static Instance read(Path file, ProgressListener listener) {
        SpzContent content = SpzContent.read(file);
        SpzHeader header = content.header();
        if (header.has(~(SpzHeader.ANTIALIASED | SpzHeader.HAS_EXTENSIONS))) {
            listener.warning(
                    file + ": ignored unknown flags in the header; if they mark levels of detail, all are drawn");
        }
        SpzAxes axes = SpzAxes.of(file, content, listener);
        SpzReader reader = new SpzReader(file, header);
        Progress.checkCancelled(listener);
        for (int splat = 0; splat < header.count(); splat++) {
            reader.unpack(content.streams(), splat);
            axes.apply(reader.splats);
            reader.splats.add();
        }
        return reader.splats.finish(listener);
    }

    private void unpack(List<byte[]> streams, int splat) {
        float[] values = splats.splat;
        for (int axis = 0; axis < 3; axis++) {
            int index = 3 * splat + axis;
            splats.position[axis] = coordinate(streams.get(0), index);
            values[SplatRecord.HARMONICS + axis] = (float) ((level(streams.get(2), index) / 255.0 - 0.5) / COLOR_SCALE);
            values[SplatRecord.LOG_SCALE + axis] = level(streams.get(3), index) / 16f - 10;
        }
        splats.setOpacity(level(streams.get(1), splat) / 255.0);
        if (header.hasSmallestThree()) {
            unpackSmallestThree(littleEndian(streams.get(4), 4 * splat, 4));
        } else {
            for (int axis = 0; axis < 3; axis++) {
                values[SplatRecord.ROTATION + 1 + axis] = level(streams.get(4), 3 * splat + axis) / 127.5f - 1;
            }
            splats.completeRotation(0);
        }
        int first = SplatRecord.sizeOf(0);
        for (int at = first; at < values.length; at++) {
            values[at] = level(streams.get(5), splat * header.harmonicBytes() + at - first) / 128f - 1;
        }
    }

    private double coordinate(byte[] positions, int index) {
        if (header.hasHalfPositions()) {
            return Half.toFloat(littleEndian(positions, 2 * index, 2));
        }
        int signed = (littleEndian(positions, 3 * index, 3) << Byte.SIZE) >> Byte.SIZE;
        return (double) signed / (1 << header.fractionalBits());
    }

    /** The top two bits name the omitted component of x, y, z and w. The others follow, each as a sign and a magnitude. */
    private void unpackSmallestThree(int word) {
        int omitted = word >>> 30;
        int bits = word;
        for (int component = 3; component >= 0; component--) {
            if (component != omitted) {
                double magnitude = Math.sqrt(0.5) * (bits & MAX_MAGNITUDE) / MAX_MAGNITUDE;
                boolean negative = ((bits >>> MAGNITUDE_BITS) & 1) != 0;
                splats.splat[SplatRecord.ROTATION + (component + 1) % 4] = (float) (negative ? -magnitude : magnitude);
                bits >>>= MAGNITUDE_BITS + 1;
            }
        }
        splats.completeRotation((omitted + 1) % 4);
    }

    private static int littleEndian(byte[] bytes, int start, int length) {
        int value = 0;
        for (int place = 0; place < length; place++) {
            value |= level(bytes, start + place) << (Byte.SIZE * place);
        }
        return value;
    }

    private static int level(byte[] bytes, int index) {
        return Byte.toUnsignedInt(bytes[index]);
    }
}
