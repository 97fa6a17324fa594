package org.niftrace.core.internal.ray;

/** Random numbers as functions of an index, so that no result depends on the order of the work. */
public final class Hashes {
    public static final int GOLDEN_RATIO = 0x9E3779B9;

    private Hashes() {}

    /** Spreads every bit over the whole word; the constants are Wellons's "lowbias32". */
    public static int mix(int value) {
        int bits = (value ^ (value >>> 16)) * 0x7FEB352D;
        bits = (bits ^ (bits >>> 15)) * 0x846CA68B;
        return bits ^ (bits >>> 16);
    }

    /** A new key from a well-mixed key and any number. */
    public static int combine(int key, int value) {
        return mix(key + (value + 1) * GOLDEN_RATIO);
    }

    /** Maps the high 24 bits to [0, 1). */
    public static float toUnit(int bits) {
        return (bits >>> 8) * 0x1p-24f;
    }

    /** A seed, mixed into a key for {@link #combine}. */
    public static int keyOf(long seed) {
        return combine(combine(0, (int) seed), (int) (seed >>> Integer.SIZE));
    }
}
