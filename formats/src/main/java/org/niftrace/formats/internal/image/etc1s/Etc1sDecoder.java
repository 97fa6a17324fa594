package org.niftrace.formats.internal.image.etc1s;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.niftrace.core.internal.Checks;

/** Decodes the first image of a BasisLZ file. */
public final class Etc1sDecoder {
    /** The size of the global data's header, and of the description of each image that follows it. */
    private static final int RECORD_BYTES = 20;

    // Offsets in the global data.
    private static final int ENDPOINT_COUNT = 0;
    private static final int SELECTOR_COUNT = 2;
    private static final int ENDPOINT_BYTES = 4;
    private static final int SELECTOR_BYTES = 8;
    private static final int TABLE_BYTES = 12;
    private static final int COLOR_SLICE_RANGE = RECORD_BYTES + 4;
    private static final int ALPHA_SLICE_RANGE = RECORD_BYTES + 12;

    private final ByteBuffer global;
    private final ByteBuffer level;
    private final Codebooks codebooks;
    private final ByteBuffer tables;

    /**
     * Takes the little-endian data that all of the file's images share, their number, and the data of the first. Damage gives
     * an IllegalArgumentException, here or later.
     */
    public Etc1sDecoder(ByteBuffer global, int images, ByteBuffer level) {
        Checks.require(images > 0 && images < global.limit() / RECORD_BYTES, "the global data is too short");
        this.global = global;
        this.level = level;
        int start = RECORD_BYTES * (1 + images);
        ByteBuffer endpoints = slice(global, start, global.getInt(ENDPOINT_BYTES));
        ByteBuffer selectors = slice(global, start + endpoints.limit(), global.getInt(SELECTOR_BYTES));
        tables = slice(global, start + endpoints.limit() + selectors.limit(), global.getInt(TABLE_BYTES));
        codebooks = new Codebooks(
                Short.toUnsignedInt(global.getShort(ENDPOINT_COUNT)),
                new BitReader(endpoints),
                Short.toUnsignedInt(global.getShort(SELECTOR_COUNT)),
                new BitReader(selectors));
    }

    /** Texels with red in the lowest byte. The highest holds the green of the second slice, or else 0. */
    public int[] decode(int width, int height, boolean twoSlices) {
        int[] texels = sliceAt(COLOR_SLICE_RANGE).decode(width, height);
        if (twoSlices) {
            int[] second = sliceAt(ALPHA_SLICE_RANGE).decode(width, height);
            Arrays.setAll(texels, index -> texels[index] | (second[index] >> Byte.SIZE << (3 * Byte.SIZE)));
        }
        return texels;
    }

    private SliceDecoder sliceAt(int range) {
        ByteBuffer blocks = slice(level, global.getInt(range), global.getInt(range + Integer.BYTES));
        return new SliceDecoder(codebooks, new BitReader(tables), new BitReader(blocks));
    }

    private static ByteBuffer slice(ByteBuffer bytes, int start, int length) {
        Checks.require(start >= 0 && length >= 0 && length <= bytes.limit() - start, "a part lies past the end");
        return bytes.slice(start, length);
    }
}
