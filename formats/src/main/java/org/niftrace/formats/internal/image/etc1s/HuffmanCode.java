package org.niftrace.formats.internal.image.etc1s;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Checks;

/** A canonical Huffman code, which is stored as its symbols' lengths, much as in Deflate. */
final class HuffmanCode {
    private static final int MAX_LENGTH = 16;
    private static final int SYMBOL_COUNT_BITS = 14;
    private static final int LENGTH_CODE_COUNT_BITS = 5;
    private static final int LENGTH_CODE_LENGTH_BITS = 3;

    // The lengths are Huffman coded themselves. Symbols above the longest length stand for runs.
    private static final int SHORT_ZERO_RUN = 17;
    private static final int LONG_ZERO_RUN = 18;
    private static final int SHORT_REPEAT = 19;
    private static final int LONG_REPEAT = 20;
    private static final int[] LENGTH_CODE_ORDER = {
        17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16
    };

    private final int[] countOfLength = new int[MAX_LENGTH + 1];

    /** In the order of their codes. */
    private final int[] symbols;

    private HuffmanCode(int[] lengths) {
        Arrays.stream(lengths).forEach(length -> countOfLength[length]++);
        symbols = IntStream.rangeClosed(1, MAX_LENGTH)
                .flatMap(length -> IntStream.range(0, lengths.length).filter(symbol -> lengths[symbol] == length))
                .toArray();
    }

    static HuffmanCode read(BitReader input) {
        int[] lengths = new int[input.bits(SYMBOL_COUNT_BITS)];
        if (lengths.length == 0) {
            return new HuffmanCode(lengths);
        }
        HuffmanCode lengthCode = readLengthCode(input);
        for (int symbol = 0; symbol < lengths.length; ) {
            int code = lengthCode.decode(input);
            int run = switch (code) {
                case SHORT_ZERO_RUN -> 3 + input.bits(3);
                case LONG_ZERO_RUN -> 11 + input.bits(7);
                case SHORT_REPEAT -> 3 + input.bits(2);
                case LONG_REPEAT -> 7 + input.bits(7);
                default -> 1;
            };
            Checks.require(run <= lengths.length - symbol && (code < SHORT_REPEAT || symbol > 0), "a table is invalid");
            int length = code <= MAX_LENGTH ? code : code >= SHORT_REPEAT ? lengths[symbol - 1] : 0;
            Arrays.fill(lengths, symbol, symbol + run, length);
            symbol += run;
        }
        return new HuffmanCode(lengths);
    }

    int decode(BitReader input) {
        // The codes of each length are consecutive numbers, so only the distance from their first is kept.
        int distance = 0;
        int shorterSymbols = 0;
        for (int length = 1; length <= MAX_LENGTH; length++) {
            distance = 2 * distance + input.bit();
            if (distance < countOfLength[length]) {
                return symbols[shorterSymbols + distance];
            }
            distance -= countOfLength[length];
            shorterSymbols += countOfLength[length];
        }
        throw new IllegalArgumentException("a code is in no table");
    }

    private static HuffmanCode readLengthCode(BitReader input) {
        int[] lengths = new int[LENGTH_CODE_ORDER.length];
        int stored = input.bits(LENGTH_CODE_COUNT_BITS);
        Checks.require(stored <= lengths.length, "a table is invalid");
        for (int index = 0; index < stored; index++) {
            lengths[LENGTH_CODE_ORDER[index]] = input.bits(LENGTH_CODE_LENGTH_BITS);
        }
        return new HuffmanCode(lengths);
    }
}
