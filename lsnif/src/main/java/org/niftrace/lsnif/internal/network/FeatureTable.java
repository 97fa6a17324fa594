package org.niftrace.lsnif.internal.network;

import org.niftrace.core.internal.Scalars;

/**
 * One trained level of the hash grid. An entry is an int of four signed bytes, the first feature lowest, which keeps a
 * whole model in a core's cache.
 *
 * @param scale the quantization step: a feature is its byte times this
 */
public record FeatureTable(int[] entries, float scale) {
    /** Features beyond this many root mean squares are clipped, which leaves finer steps for all the others. */
    private static final double CLIP = 6;

    /** Quantizes features given as {@link Architecture#MAX_FEATURES} floats per entry. */
    public static FeatureTable quantize(float[] features) {
        double largest = Float.MIN_NORMAL;
        double sumOfSquares = 0;
        double sumOfFourths = 0;
        for (float feature : features) {
            double square = (double) feature * feature;
            largest = Math.max(largest, Math.abs(feature));
            sumOfSquares += square;
            sumOfFourths += square * square;
        }
        // Weighting by the square leaves out the entries that training never touched, which may be nearly all.
        double typical = sumOfSquares > 0 ? Math.sqrt(sumOfFourths / (3 * sumOfSquares)) : largest;
        float scale = (float) (Math.min(largest, CLIP * typical) / Byte.MAX_VALUE);
        int[] entries = new int[features.length / Architecture.MAX_FEATURES];
        for (int index = 0; index < features.length; index++) {
            int level = Scalars.clamp(Math.round(features[index] / scale), -Byte.MAX_VALUE, Byte.MAX_VALUE);
            entries[index / Architecture.MAX_FEATURES] |=
                    (level & 0xFF) << (index % Architecture.MAX_FEATURES * Byte.SIZE);
        }
        return new FeatureTable(entries, scale);
    }
}
