package org.niftrace.formats.internal.image.etc1s;

import java.nio.ByteBuffer;
import org.niftrace.core.internal.Checks;

/** Reads bits, from the lowest of each byte up. Damaged data gives an IllegalArgumentException. */
final class BitReader {
    private final ByteBuffer bytes;
    private long position;

    BitReader(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    int bit() {
        Checks.require(position / Byte.SIZE < bytes.limit(), "the data ends early");
        int bit = (bytes.get((int) (position / Byte.SIZE)) >> (position % Byte.SIZE)) & 1;
        position++;
        return bit;
    }

    int bits(int count) {
        int value = 0;
        for (int index = 0; index < count; index++) {
            value |= bit() << index;
        }
        return value;
    }

    /** A number in chunks of {@code chunkBits} bits, each followed by a bit that says whether another comes. */
    int variableLength(int chunkBits) {
        int value = 0;
        int shift = 0;
        do {
            Checks.require(shift + chunkBits < Integer.SIZE, "a run is too long");
            value |= bits(chunkBits) << shift;
            shift += chunkBits;
        } while (bit() == 1);
        return value;
    }
}
