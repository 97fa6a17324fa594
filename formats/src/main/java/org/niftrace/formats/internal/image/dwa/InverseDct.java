package org.niftrace.formats.internal.image.dwa;

import java.util.Arrays;

/** The orthonormal inverse cosine transform of an 8x8 block, as JPEG defines it. */
final class InverseDct {
    static final int SIDE = 8;
    static final int SAMPLES = SIDE * SIDE;

    /** Row by row, the cosine of each frequency. */
    private static final float[] BASIS = basis();

    private final float[] transposed = new float[SAMPLES];

    void apply(float[] block) {
        transformRowsAndTranspose(block, transposed);
        transformRowsAndTranspose(transposed, block);
    }

    private static void transformRowsAndTranspose(float[] source, float[] target) {
        Arrays.fill(target, 0);
        for (int index = 0; index < SAMPLES; index++) {
            // Quantization leaves most coefficients at zero.
            if (source[index] != 0) {
                int row = index / SIDE;
                int frequency = index % SIDE;
                for (int x = 0; x < SIDE; x++) {
                    target[x * SIDE + row] += source[index] * BASIS[frequency * SIDE + x];
                }
            }
        }
    }

    private static float[] basis() {
        float[] basis = new float[SAMPLES];
        for (int frequency = 0; frequency < SIDE; frequency++) {
            double scale = Math.sqrt((frequency == 0 ? 1.0 : 2.0) / SIDE);
            for (int x = 0; x < SIDE; x++) {
                basis[frequency * SIDE + x] = (float) (scale * StrictMath.cos((x + 0.5) * frequency * Math.PI / SIDE));
            }
        }
        return basis;
    }
}
