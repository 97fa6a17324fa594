package org.niftrace.formats.internal.image.dwa;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * The compression attribute of a DWAA or DWAB file's header.
 *
 * @param offset where the byte that names the compression lies in the file
 * @param scanLines how many scan lines are compressed together
 */
public record DwaCompression(int offset, int scanLines) {
    /** An 8x8 block needs two bytes, as do 64 halves in runs, and deflate shrinks those 1,032 times at best. */
    public static final int MAX_SAMPLES_PER_BYTE = 32 * Sections.MAX_DEFLATE_RATIO;

    private static final int FIRST_ATTRIBUTE = 8;
    private static final int DWAA = 8;
    private static final int DWAB = 9;

    /** Empty for other compressions and for broken headers, whose faults the header's parser reports. */
    public static Optional<DwaCompression> find(ByteBuffer file) {
        try {
            Cursor header = new Cursor(file).skip(FIRST_ATTRIBUTE);
            for (String name = header.text(); !name.isEmpty(); name = header.text()) {
                header.text();
                int size = header.int32();
                if (name.equals("compression")) {
                    int offset = header.position();
                    return switch (header.uint8()) {
                        case DWAA -> Optional.of(new DwaCompression(offset, 32));
                        case DWAB -> Optional.of(new DwaCompression(offset, 256));
                        default -> Optional.empty();
                    };
                }
                header.skip(size);
            }
            return Optional.empty();
        } catch (CorruptDataException brokenHeader) {
            return Optional.empty();
        }
    }
}
