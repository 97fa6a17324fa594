package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.CorruptDataException.require;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.niftrace.core.internal.Half;

/**
 * Decodes OpenEXR's Huffman coding of 16-bit values. The code is canonical, with the longest codes numbered first, so
 * its lengths describe it fully. The highest symbol stands for a repetition of the value before it.
 */
final class Huffman {
    private static final int LENGTH_BITS = 6;
    private static final int MAX_CODE_LENGTH = 58;

    /** Lengths above the maximum mark gaps of 2 to 5 unused symbols, and this one a gap of 6 or more. */
    private static final int LONG_GAP = 63;

    private final Cursor input;
    private final long[] firstCode = new long[MAX_CODE_LENGTH + 1];
    private final int[][] symbolsByLength = new int[MAX_CODE_LENGTH + 1][];
    private int currentByte;
    private int unreadBits;

    private Huffman(Cursor input) {
        this.input = input;
    }

    /** Returns {@code count} little-endian values. */
    static ByteBuffer decode(ByteBuffer coded, int count) {
        Cursor input = new Cursor(coded);
        int lowest = input.int32();
        int highest = input.int32();
        require(lowest >= 0 && lowest <= highest && highest <= Half.VALUES, "a Huffman symbol is out of range");
        // The sizes of the table and of the data follow from reading them, and the third field is reserved.
        Huffman huffman = new Huffman(input.skip(3 * Integer.BYTES));
        huffman.assignCodes(huffman.readLengths(highest - lowest + 1), lowest);
        return huffman.readValues(count, highest);
    }

    private byte[] readLengths(int symbols) {
        byte[] lengths = new byte[symbols];
        int symbol = 0;
        while (symbol < symbols) {
            int length = bits(LENGTH_BITS);
            if (length <= MAX_CODE_LENGTH) {
                lengths[symbol++] = (byte) length;
            } else {
                symbol += length - MAX_CODE_LENGTH + 1 + (length == LONG_GAP ? bits(Byte.SIZE) : 0);
            }
        }
        // The data starts at a whole byte.
        unreadBits = 0;
        return lengths;
    }

    private void assignCodes(byte[] lengths, int lowestSymbol) {
        int[] counts = new int[MAX_CODE_LENGTH + 1];
        for (byte length : lengths) {
            counts[length]++;
        }
        for (int length = MAX_CODE_LENGTH - 1; length > 0; length--) {
            firstCode[length] = (firstCode[length + 1] + counts[length + 1]) / 2;
        }
        Arrays.setAll(symbolsByLength, length -> new int[counts[length]]);
        for (int index = lengths.length - 1; index >= 0; index--) {
            symbolsByLength[lengths[index]][--counts[lengths[index]]] = lowestSymbol + index;
        }
    }

    private ByteBuffer readValues(int count, int repeatSymbol) {
        ByteBuffer values = ByteBuffer.allocate(count * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        while (values.hasRemaining()) {
            int symbol = readSymbol();
            if (symbol != repeatSymbol) {
                values.putShort((short) symbol);
                continue;
            }
            int repeats = bits(Byte.SIZE);
            require(values.position() > 0 && repeats * Short.BYTES <= values.remaining(), "a Huffman run does not fit");
            for (int repeat = 0; repeat < repeats; repeat++) {
                values.putShort(values.getShort(values.position() - Short.BYTES));
            }
        }
        return values.flip();
    }

    private int readSymbol() {
        long code = bit();
        int length = 1;
        // A value below the first code of a length is the prefix of a longer code; the longest codes start at 0.
        while (code < firstCode[length]) {
            code = (code << 1) | bit();
            length++;
        }
        long rank = code - firstCode[length];
        require(rank < symbolsByLength[length].length, "a Huffman word is not in the table");
        return symbolsByLength[length][(int) rank];
    }

    private int bits(int count) {
        int value = 0;
        for (int index = 0; index < count; index++) {
            value = (value << 1) | bit();
        }
        return value;
    }

    private int bit() {
        if (unreadBits == 0) {
            currentByte = input.uint8();
            unreadBits = Byte.SIZE;
        }
        return (currentByte >> --unreadBits) & 1;
    }
}
