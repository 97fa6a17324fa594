package org.niftrace.scenes.internal.paged;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Unsigned numbers of up to 32 bits, packed into little-endian words from the lowest bit up. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class Bits {
    private Bits() {}

    /** The bits that hold every number from 0 to an unsigned one. */
    static int widthOf(int largest) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(largest);
    }

    static final class Writer {
        private final IntArrayList words = new IntArrayList();
        private long pending;
        private int count;

        void put(int value, int width) {
            pending |= (value & ((1L << width) - 1)) << count;
            count += width;
            if (count >= Integer.SIZE) {
                words.add((int) pending);
                pending >>>= Integer.SIZE;
                count -= Integer.SIZE;
            }
        }

        byte[] finish() {
            put(0, Integer.SIZE - 1);
            ByteBuffer bytes = DirectoryFile.allocate(Integer.BYTES * words.size());
            bytes.asIntBuffer().put(words.elements(), 0, words.size());
            return bytes.array();
        }
    }

    /** Zeros follow the last word. */
    static final class Reader {
        private final int[] words;
        private int next;
        private long pending;
        private int count;

        Reader(byte[] bytes) {
            words = new int[bytes.length / Integer.BYTES];
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(words);
        }

        int get(int width) {
            if (count < width) {
                pending |= (next < words.length ? Integer.toUnsignedLong(words[next++]) : 0) << count;
                count += Integer.SIZE;
            }
            int value = (int) (pending & ((1L << width) - 1));
            pending >>>= width;
            count -= width;
            return value;
        }
    }
}
