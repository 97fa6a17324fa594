package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.wavefront.internal.lanes.Lanes;

/**
 * How much light a GGX coat with Schlick's Fresnel term reflects, by roughness and angle. The diffuse base gets the
 * rest (Kelemen and Szirmay-Kalos 2001), so a white surface neither loses light nor gains any.
 */
public final class CoatAlbedo {
    private static final int SIDE = 17;
    private static final int SAMPLES = 128;

    /** A row has a column for each cosine, then one for their cosine-weighted mean. */
    private static final int ROW = SIDE + 1;

    /** The albedo is linear in F0; these are its values at 0 and at 1. */
    private static final float[] AT_F0_ZERO = new float[SIDE * ROW];

    private static final float[] AT_F0_ONE = new float[SIDE * ROW];

    static {
        for (int row = 0; row < SIDE; row++) {
            for (int column = 0; column < SIDE; column++) {
                integrate(row, column);
            }
            average(AT_F0_ZERO, row);
            average(AT_F0_ONE, row);
        }
    }

    private CoatAlbedo() {}

    /** A copy of the table for an F0 of 1, or of the one for 0. */
    public static float[] table(boolean mirror) {
        return (mirror ? AT_F0_ONE : AT_F0_ZERO).clone();
    }

    static float at(float roughness, float cosine, float f0) {
        float place = Math.min(cosine, Scalars.BELOW_ONE) * (SIDE - 1);
        int column = (int) place;
        return Scalars.lerp(inColumn(roughness, column, f0), inColumn(roughness, column + 1, f0), place - column);
    }

    static float mean(float roughness, float f0) {
        return inColumn(roughness, SIDE, f0);
    }

    private static float inColumn(float roughness, int column, float f0) {
        float place = Math.min(roughness, Scalars.BELOW_ONE) * (SIDE - 1);
        int row = (int) place;
        return betweenRows(row * ROW + column, place - row, f0);
    }

    private static float betweenRows(int cell, float fraction, float f0) {
        return Scalars.lerp(
                Scalars.lerp(AT_F0_ZERO[cell], AT_F0_ONE[cell], f0),
                Scalars.lerp(AT_F0_ZERO[cell + ROW], AT_F0_ONE[cell + ROW], f0),
                fraction);
    }

    private static void integrate(int row, int column) {
        float alpha = Ggx.alphaOf(row / (SIDE - 1f));
        float cosine = Math.max(column / (SIDE - 1f), 0.01f);
        Vector3f outgoing = new Vector3f(Scalars.sqrt(1 - cosine * cosine), 0, cosine);
        Vector3f halfVector = new Vector3f();
        Vector3f incoming = new Vector3f();
        float visible = 1 + Ggx.smithLambda(cosine, alpha);
        for (int sample = 0; sample < SAMPLES; sample++) {
            Ggx.sampleVndf(
                    outgoing, alpha, (sample + 0.5f) / SAMPLES, Hashes.toUnit(Integer.reverse(sample)), halfVector);
            if (Ggx.reflect(outgoing, halfVector, incoming).z > 0) {
                float weight = visible / (visible + Ggx.smithLambda(incoming.z, alpha)) / SAMPLES;
                AT_F0_ZERO[row * ROW + column] += weight * Fresnel.schlickWeight(outgoing.dot(halfVector));
                AT_F0_ONE[row * ROW + column] += weight;
            }
        }
    }

    /** The trapezoid rule on twice the cosine times the albedo. */
    private static void average(float[] table, int row) {
        for (int column = 1; column < SIDE; column++) {
            float weight = (column == SIDE - 1 ? 1 : 2) * column / (SIDE - 1f) / (SIDE - 1);
            table[row * ROW + SIDE] += weight * table[row * ROW + column];
        }
    }

    /** The same look-ups for a block of paths. One thread's scratch memory. */
    static final class InLanes {
        private static final Lanes BELOW_ONE = Lanes.of(Scalars.BELOW_ONE);

        private final int[] rowStarts = new int[Lanes.COUNT];
        private final Lanes rowFraction = new Lanes();
        private final Lanes f0 = new Lanes();
        private int count;

        void set(Lanes roughness, Lanes f0, int count) {
            this.f0.set(f0);
            this.count = count;
            rowFraction.set(roughness).min(BELOW_ONE).mul(SIDE - 1);
            for (int lane = 0; lane < count; lane++) {
                int row = (int) rowFraction.get(lane);
                rowStarts[lane] = row * ROW;
                rowFraction.set(lane, rowFraction.get(lane) - row);
            }
        }

        /** A negative cosine counts as 0. */
        Lanes at(Lanes cosine, Lanes destination) {
            destination
                    .select(cosine, Lanes.ZERO, cosine, Lanes.ZERO)
                    .min(BELOW_ONE)
                    .mul(SIDE - 1);
            for (int lane = 0; lane < count; lane++) {
                float place = destination.get(lane);
                int column = (int) place;
                destination.set(lane, Scalars.lerp(inColumn(lane, column), inColumn(lane, column + 1), place - column));
            }
            return destination;
        }

        Lanes mean(Lanes destination) {
            for (int lane = 0; lane < count; lane++) {
                destination.set(lane, inColumn(lane, SIDE));
            }
            return destination;
        }

        private float inColumn(int lane, int column) {
            return betweenRows(rowStarts[lane] + column, rowFraction.get(lane), f0.get(lane));
        }
    }
}
