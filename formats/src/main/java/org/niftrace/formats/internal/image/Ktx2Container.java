package org.niftrace.formats.internal.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.image.ImageSizes;

/**
 * What a KTX2 file says of its finest level.
 *
 * @param etc1s whether the blocks are ETC1S rather than UASTC
 * @param channels the channel identifier of each sample in the data format descriptor
 * @param scheme the supercompression
 * @param globalData what BasisLZ shares between levels
 */
record Ktx2Container(
        int width,
        int height,
        int levels,
        boolean etc1s,
        boolean srgb,
        List<Integer> channels,
        Map<String, String> metadata,
        int scheme,
        ByteBuffer globalData,
        ByteBuffer level) {
    private static final String IDENTIFIER = "\u00ABKTX 20\u00BB\r\n\u001A\n";

    // Offsets in the header.
    private static final int WIDTH = 20;
    private static final int HEIGHT = 24;
    private static final int DEPTH = 28;
    private static final int LAYERS = 32;
    private static final int FACES = 36;
    private static final int LEVELS = 40;
    private static final int SCHEME = 44;
    private static final int DESCRIPTOR_RANGE = 48;
    private static final int METADATA_RANGE = 56;
    private static final int GLOBAL_RANGE = 64;
    private static final int FIRST_LEVEL_RANGE = 80;
    private static final int ONE_LEVEL_HEADER_BYTES = 104;

    // Offsets and values in the data format descriptor.
    private static final int BLOCK_SIZE = 10;
    private static final int COLOR_MODEL = 12;
    private static final int TRANSFER = 14;
    private static final int FIRST_SAMPLE = 28;
    private static final int SAMPLE_BYTES = 16;
    private static final int SAMPLE_CHANNEL = 3;
    private static final int MODEL_ETC1S = 163;
    private static final int MODEL_UASTC = 166;
    private static final int TRANSFER_LINEAR = 1;

    // Supercompression.
    private static final int SCHEME_NONE = 0;
    private static final int SCHEME_BASIS_LZ = 1;
    private static final int SCHEME_ZSTD = 2;
    private static final int SCHEME_ZLIB = 3;

    // Channel identifiers.
    private static final int ETC1S_GREEN = 4;
    private static final int ETC1S_ALPHA = 15;
    private static final int UASTC_RGBA = 3;
    private static final int UASTC_RRRG = 5;
    private static final int UASTC_RG = 6;

    private static final int BLOCK_SIDE = 4;
    private static final int UASTC_BLOCK_BYTES = 16;

    /** Khronos's basic descriptor for blocks of 4 x 4 texels in 16 bytes, with one sample of UASTC RGBA. */
    private static final byte[] UASTC_DESCRIPTOR = HexFormat.of()
            .parseHex("2c0000000000000002002800" + "a6010200030300001000000000000000"
                    + "00007f030000000000000000ffffffff");

    static boolean recognizes(EncodedImage file) {
        return file.hasAt(0, IDENTIFIER);
    }

    static Ktx2Container read(EncodedImage file) {
        try {
            return read(file, file.buffer());
        } catch (IndexOutOfBoundsException | ArithmeticException outside) {
            throw file.error("the file is cut off or corrupt: a part of it lies past its end");
        }
    }

    private static Ktx2Container read(EncodedImage file, ByteBuffer bytes) {
        if (bytes.getInt(DEPTH) != 0 || bytes.getInt(LAYERS) > 1 || bytes.getInt(FACES) != 1) {
            throw file.error("KTX2 volumes, arrays and cube maps are not supported");
        }
        ByteBuffer descriptor =
                slice(bytes, bytes.getInt(DESCRIPTOR_RANGE), bytes.getInt(DESCRIPTOR_RANGE + Integer.BYTES));
        int model = Byte.toUnsignedInt(descriptor.get(COLOR_MODEL));
        int scheme = bytes.getInt(SCHEME);
        boolean etc1s = model == MODEL_ETC1S && scheme == SCHEME_BASIS_LZ;
        if (!etc1s
                && (model != MODEL_UASTC
                        || !Set.of(SCHEME_NONE, SCHEME_ZSTD, SCHEME_ZLIB).contains(scheme))) {
            throw file.error("this kind of KTX2 file is not supported; save it as ETC1S or UASTC");
        }
        int samples = (Integer.BYTES + descriptor.getShort(BLOCK_SIZE) - FIRST_SAMPLE) / SAMPLE_BYTES;
        List<Integer> channels = IntStream.range(0, Scalars.clamp(samples, 1, etc1s ? 2 : 1))
                .mapToObj(sample -> descriptor.get(FIRST_SAMPLE + sample * SAMPLE_BYTES + SAMPLE_CHANNEL) & 0xF)
                .toList();

        Ktx2Container container = new Ktx2Container(
                bytes.getInt(WIDTH),
                bytes.getInt(HEIGHT),
                Math.max(1, bytes.getInt(LEVELS)),
                etc1s,
                descriptor.get(TRANSFER) != TRANSFER_LINEAR,
                channels,
                metadata(slice(bytes, bytes.getInt(METADATA_RANGE), bytes.getInt(METADATA_RANGE + Integer.BYTES))),
                scheme,
                rangeAt(bytes, GLOBAL_RANGE),
                rangeAt(bytes, FIRST_LEVEL_RANGE));
        ImageSizes.checkHeader(
                file.source, container.width, container.height, ImageSizes.crediblePixels(bytes.limit()));
        if (!etc1s && bytes.getLong(FIRST_LEVEL_RANGE + 2 * Long.BYTES) != container.inflatedBytes()) {
            throw file.error("the file is corrupt: it gives two different sizes");
        }
        return container;
    }

    /** Whether a second channel is stored in place of alpha, with the first as gray. */
    boolean hasGreenInAlpha() {
        return etc1s ? channels.lastIndexOf(ETC1S_GREEN) == 1 : channels.contains(UASTC_RRRG);
    }

    boolean hasTwoChannels() {
        return hasGreenInAlpha() || (!etc1s && channels.contains(UASTC_RG));
    }

    boolean hasAlpha() {
        return etc1s ? channels.lastIndexOf(ETC1S_ALPHA) == 1 : channels.contains(UASTC_RGBA);
    }

    /** A UASTC file of the finest level alone. libktx checks little, so none of the header is left to the original. */
    byte[] finestUastcLevel() {
        int levelStart = aligned(
                ONE_LEVEL_HEADER_BYTES + UASTC_DESCRIPTOR.length, scheme == SCHEME_NONE ? UASTC_BLOCK_BYTES : 1);
        return ByteBuffer.allocate(levelStart + level.limit())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(IDENTIFIER.getBytes(StandardCharsets.ISO_8859_1))
                // No Vulkan format, and a type of one byte.
                .putInt(0)
                .putInt(1)
                .putInt(WIDTH, width)
                .putInt(HEIGHT, height)
                .putInt(FACES, 1)
                .putInt(LEVELS, 1)
                .putInt(SCHEME, scheme)
                .putInt(DESCRIPTOR_RANGE, ONE_LEVEL_HEADER_BYTES)
                .putInt(DESCRIPTOR_RANGE + Integer.BYTES, UASTC_DESCRIPTOR.length)
                .position(FIRST_LEVEL_RANGE)
                .putLong(levelStart)
                .putLong(level.limit())
                .putLong(inflatedBytes())
                .put(UASTC_DESCRIPTOR)
                .put(levelStart, level, 0, level.limit())
                .array();
    }

    private long inflatedBytes() {
        return (long) UASTC_BLOCK_BYTES * Scalars.ceilDiv(width, BLOCK_SIDE) * Scalars.ceilDiv(height, BLOCK_SIDE);
    }

    private static Map<String, String> metadata(ByteBuffer entries) {
        Map<String, String> metadata = new HashMap<>();
        for (int start = 0; start + Integer.BYTES <= entries.limit(); ) {
            int length = entries.getInt(start);
            String[] texts = StandardCharsets.ISO_8859_1
                    .decode(slice(entries, start + Integer.BYTES, length))
                    .toString()
                    .split("\0", 3);
            metadata.put(texts[0], texts.length > 1 ? texts[1] : "");
            start = aligned(start + Integer.BYTES + length, Integer.BYTES);
        }
        return metadata;
    }

    private static ByteBuffer rangeAt(ByteBuffer bytes, int field) {
        return slice(bytes, bytes.getLong(field), bytes.getLong(field + Long.BYTES));
    }

    private static ByteBuffer slice(ByteBuffer bytes, long start, long length) {
        return bytes.slice(Math.toIntExact(start), Math.toIntExact(length)).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static int aligned(int offset, int alignment) {
        return Scalars.ceilDiv(offset, alignment) * alignment;
    }
}
