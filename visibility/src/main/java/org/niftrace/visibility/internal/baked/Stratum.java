package org.niftrace.visibility.internal.baked;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/**
 * The triangles seen in one part of a visibility cube, by ascending {@link TriangleSet} key, with the pixel count of
 * each. Keys are delta-coded, and all numbers stored as varints.
 */
final class Stratum {
    private static final int PAYLOAD_BITS = 7;
    private static final int MORE = 1 << PAYLOAD_BITS;

    final int triangles;
    private final byte[] bytes;

    Stratum(Long2IntMap pixelsByKey) {
        long[] keys = pixelsByKey.keySet().toLongArray();
        Arrays.sort(keys);
        ByteArrayOutputStream packed = new ByteArrayOutputStream(3 * keys.length);
        for (int place = 0; place < keys.length; place++) {
            append(keys[place] - (place == 0 ? 0 : keys[place - 1]), packed);
            append(pixelsByKey.get(keys[place]), packed);
        }
        triangles = keys.length;
        bytes = packed.toByteArray();
    }

    void addTo(TriangleSet set) {
        for (Reader reader = new Reader(); reader.key != Reader.END; reader.advance()) {
            set.add(reader.key);
        }
    }

    /** A cursor over the triangles. After the last, its key is {@link #END}. */
    final class Reader {
        static final long END = Long.MAX_VALUE;

        long key;
        int pixels;
        private int position;

        Reader() {
            advance();
        }

        void advance() {
            if (position == bytes.length) {
                key = END;
            } else {
                key += read();
                pixels = (int) read();
            }
        }

        private long read() {
            long value = 0;
            for (int shift = 0; ; shift += PAYLOAD_BITS) {
                byte next = bytes[position++];
                value |= (long) (next & (MORE - 1)) << shift;
                if (next >= 0) {
                    return value;
                }
            }
        }
    }

    private static void append(long value, ByteArrayOutputStream packed) {
        long rest = value;
        for (; rest >= MORE; rest >>>= PAYLOAD_BITS) {
            packed.write((byte) (rest | MORE));
        }
        packed.write((byte) rest);
    }
}
