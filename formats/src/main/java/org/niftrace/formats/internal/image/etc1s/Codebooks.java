package org.niftrace.formats.internal.image.etc1s;

import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;

/** What all blocks of a file choose from: endpoints, which give four colours, and selectors, which pick one for each texel. */
final class Codebooks {
    static final int BLOCK_SIDE = 4;

    private static final int COLORS = 4;
    private static final int BASE_BITS = 5;
    private static final int BASE_MASK = (1 << BASE_BITS) - 1;

    /** The change of a base colour has one of three codes, by whether its last value is at most one of these. */
    private static final int MAX_DARK_BASE = 9;

    private static final int MAX_MIDDLE_BASE = 21;

    /** ETC1's steps from the base colour, for each intensity. */
    private static final int[] SMALL_STEPS = {2, 5, 9, 13, 18, 24, 33, 47};

    private static final int[] LARGE_STEPS = {8, 17, 29, 42, 60, 80, 106, 183};

    /** Those of each endpoint from dark to bright, with red in the lowest byte. */
    private final int[] colors;

    /** Two bits for each texel, row by row. */
    private final int[] selectors;

    Codebooks(int endpointCount, BitReader endpoints, int selectorCount, BitReader selectors) {
        colors = readEndpoints(endpointCount, endpoints);
        this.selectors = readSelectors(selectorCount, selectors);
    }

    int endpointCount() {
        return colors.length / COLORS;
    }

    int selectorCount() {
        return selectors.length;
    }

    /** The colour at a place in a block. */
    int color(int endpoint, int selector, int x, int y) {
        return colors[COLORS * endpoint + ((selectors[selector] >>> (2 * (BLOCK_SIDE * y + x))) & (COLORS - 1))];
    }

    private static int[] readEndpoints(int count, BitReader input) {
        HuffmanCode afterDark = HuffmanCode.read(input);
        HuffmanCode afterMiddle = HuffmanCode.read(input);
        HuffmanCode afterBright = HuffmanCode.read(input);
        HuffmanCode intensities = HuffmanCode.read(input);
        boolean gray = input.bit() == 1;
        int[] colors = new int[COLORS * count];
        int[] base = {16, 16, 16};
        int intensity = 0;
        for (int endpoint = 0; endpoint < count; endpoint++) {
            intensity = (intensity + intensities.decode(input)) % SMALL_STEPS.length;
            int[] steps = {
                -LARGE_STEPS[intensity], -SMALL_STEPS[intensity], SMALL_STEPS[intensity], LARGE_STEPS[intensity]
            };
            for (int channel = 0; channel < base.length; channel++) {
                int last = base[channel];
                HuffmanCode changes =
                        last <= MAX_DARK_BASE ? afterDark : last <= MAX_MIDDLE_BASE ? afterMiddle : afterBright;
                base[channel] = gray && channel > 0 ? base[0] : (last + changes.decode(input)) & BASE_MASK;
                // Five bits become eight by repeating the highest.
                int level = (base[channel] << 3) | (base[channel] >> 2);
                for (int color = 0; color < COLORS; color++) {
                    colors[COLORS * endpoint + color] |=
                            Scalars.clamp(level + steps[color], 0, 0xFF) << (Byte.SIZE * channel);
                }
            }
        }
        return colors;
    }

    private static int[] readSelectors(int count, BitReader input) {
        Checks.require(input.bits(2) == 0, "it needs a global codebook, which KTX2 does not allow");
        HuffmanCode changes = input.bit() == 1 ? null : HuffmanCode.read(input);
        int[] selectors = new int[count];
        for (int index = 0; index < count; index++) {
            if (changes == null || index == 0) {
                selectors[index] = input.bits(Integer.SIZE);
                continue;
            }
            selectors[index] = selectors[index - 1];
            for (int row = 0; row < BLOCK_SIDE; row++) {
                selectors[index] ^= (changes.decode(input) & 0xFF) << (Byte.SIZE * row);
            }
        }
        return selectors;
    }
}
