package org.niftrace.formats.internal.splat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.formats.internal.text.Quotes;

/** Turns splats from an SPZ file's axes to those of a PLY file, where X is right, Y down and Z forward. */
final class SpzAxes {
    private static final int SAFE_ORBIT_EXTENSION = 0xADBE0002;
    private static final int COORDINATE_SYSTEM_EXTENSION = 0xADBE0003;
    private static final int CUSTOM_ATTRIBUTE_EXTENSION = 0xADBE0004;

    /** Coordinate systems are numbered from 1. Less 1, bits 0 to 2 tell whether X is right, Y up and Z forward. */
    private static final int RIGHT_UP_BACK = 4;

    private static final int RIGHT_DOWN_FORWARD = 6;

    /** Later systems have a vertical Z axis. */
    private static final int LAST_WITH_VERTICAL_Y = 8;

    /** For each spherical harmonic, the axes in which it is odd, as bits 0 to 2 for X, Y and Z. */
    private static final int[] ODD_AXES = {0, 2, 4, 1, 3, 6, 0, 5, 0, 2, 7, 2, 4, 1, 4, 1};

    private static final int ALL_AXES = 7;

    /** The axes to reverse, as bits. */
    private final int reversed;

    private SpzAxes(int system) {
        reversed = (system - 1) ^ (RIGHT_DOWN_FORWARD - 1);
    }

    /** Reads the extension that names the axes, and warns of those that may change the picture. */
    static SpzAxes of(Path file, SpzContent content, ProgressListener listener) {
        ByteBuffer records = content.extensions();
        int system = RIGHT_UP_BACK;
        Set<Integer> unknown = new TreeSet<>();
        while (content.header().has(SpzHeader.HAS_EXTENSIONS) && records.hasRemaining()) {
            if (records.remaining() < 2 * Integer.BYTES) {
                throw cutOff(file);
            }
            int type = records.getInt();
            int length = records.getInt();
            if (length < 0 || length > records.remaining()) {
                throw cutOff(file);
            }
            if (type == COORDINATE_SYSTEM_EXTENSION && length == Integer.BYTES) {
                int named = records.getInt(records.position());
                system = named == 0 ? system : named;
            } else if (type != SAFE_ORBIT_EXTENSION && type != CUSTOM_ATTRIBUTE_EXTENSION) {
                unknown.add(type);
            }
            records.position(records.position() + length);
        }
        if (!unknown.isEmpty()) {
            listener.warning(file + ": ignored the SPZ extensions "
                    + Quotes.shorten(unknown.stream().map(Integer::toHexString).collect(Collectors.joining(", ")), 80));
        }
        if (records.hasRemaining()) {
            listener.warning(file + ": ignored the data after the last splat");
        }
        if (system < 1 || system > LAST_WITH_VERTICAL_Y) {
            listener.warning(file + ": the splats keep the axes of SPZ's coordinate system " + system
                    + ", so they may lie on their side or be mirrored");
            return new SpzAxes(RIGHT_DOWN_FORWARD);
        }
        return new SpzAxes(system);
    }

    /** Turns the splat that is about to be added. */
    void apply(SplatCollector splats) {
        float[] splat = splats.splat;
        for (int axis = 0; axis < 3; axis++) {
            splats.position[axis] *= signOf(1 << axis);
            // A rotation's axis is a pseudovector.
            splat[SplatRecord.ROTATION + 1 + axis] *= signOf(ALL_AXES ^ (1 << axis));
        }
        for (int at = SplatRecord.HARMONICS; at < splat.length; at++) {
            splat[at] *= signOf(ODD_AXES[(at - SplatRecord.HARMONICS) / 3]);
        }
    }

    /** The factor by which the turn changes something that is odd in these axes. */
    private int signOf(int oddAxes) {
        return 1 - 2 * (Integer.bitCount(oddAxes & reversed) & 1);
    }

    private static BadInputException cutOff(Path file) {
        return new BadInputException(file, "an extension of the file is cut off");
    }
}
