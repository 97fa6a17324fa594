package org.niftrace.formats.internal.splat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.scene.SplatRecord;

/**
 * The fields that all versions of SPZ start with.
 *
 * @param fractionalBits of the fixed-point positions
 */
record SpzHeader(int version, int count, int degree, int fractionalBits, int flags) {
    static final int BYTES = 16;

    /** "NGSP", as a little-endian number. */
    static final int MAGIC = 0x5053474E;

    static final int ANTIALIASED = 1;
    static final int HAS_EXTENSIONS = 2;

    private static final int LAST_VERSION = 4;
    private static final int MAX_DEGREE = 4;
    private static final int POSITION_BITS = 24;

    /** Reads all but the last byte, which in version 4 is the number of streams. */
    static SpzHeader read(Path file, ByteBuffer bytes, long fileSize) {
        if (bytes.getInt() != MAGIC) {
            throw new BadInputException(file, "not an SPZ file: its data does not start with \"NGSP\"");
        }
        int version = bytes.getInt();
        if (version < 1 || version > LAST_VERSION) {
            throw new BadInputException(
                    file, "the file is SPZ version " + version + ", but versions 1 to " + LAST_VERSION + " are read");
        }
        long count = Integer.toUnsignedLong(bytes.getInt());
        if (count == 0) {
            throw new BadInputException(file, "the file has no splats");
        }
        SplatCollector.checkCompressedCount(file, count, fileSize);
        int degree = Byte.toUnsignedInt(bytes.get());
        int fractionalBits = Byte.toUnsignedInt(bytes.get());
        if (degree > MAX_DEGREE || fractionalBits > POSITION_BITS) {
            throw new BadInputException(
                    file,
                    "the header is corrupt: it has harmonics of degree " + degree + " and " + fractionalBits
                            + " fractional bits");
        }
        SpzHeader header = new SpzHeader(version, (int) count, degree, fractionalBits, Byte.toUnsignedInt(bytes.get()));
        if (header.streamSizes().stream().anyMatch(size -> size >= Integer.MAX_VALUE)) {
            throw new BadInputException(file, "the harmonics are over the limit of 2 GB");
        }
        return header;
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Version 1 has 16-bit floats, and the later ones 24-bit fixed point. */
    boolean hasHalfPositions() {
        return version == 1;
    }

    /** From version 3 on, a quaternion is its three smallest components; before, it is x, y and z. */
    boolean hasSmallestThree() {
        return version >= 3;
    }

    /** The bytes of each splat's harmonics above degree 0. */
    int harmonicBytes() {
        return 3 * (SplatRecord.coefficientsOf(degree) - 1);
    }

    /** The unpacked bytes of positions, opacities, colours, scales, rotations and, if there are any, harmonics. */
    List<Long> streamSizes() {
        return Stream.of(hasHalfPositions() ? 6 : 9, 1, 3, 3, hasSmallestThree() ? 4 : 3, harmonicBytes())
                .filter(width -> width > 0)
                .map(width -> (long) width * count)
                .toList();
    }

    long unpackedBytes() {
        return streamSizes().stream().mapToLong(Long::longValue).sum();
    }
}
