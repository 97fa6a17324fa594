package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.wavefront.internal.lanes.Lanes;

/** How much light isotropic GGX facets with Schlick's Fresnel term reflect in one bounce, by roughness and angle. */
final class GgxAlbedo {
    private static final int SIDE = 17;
    private static final int SAMPLES = 128;

    /** A row has a column for each cosine, then one for their cosine-weighted mean. Each column has two values. */
    private static final int ROW = 2 * (SIDE + 1);

    /** The albedo is linear in F0; a column has its values at 0 and at 1. */
    private static final float[] TABLE = new float[SIDE * ROW];

    static {
        Ggx ggx = new Ggx();
        Vector3f outgoing = new Vector3f();
        for (int row = 0; row < SIDE; row++) {
            ggx.set(row / (SIDE - 1f), row / (SIDE - 1f));
            for (int column = 0; column < SIDE; column++) {
                float cosine = Math.max(column / (SIDE - 1f), 0.01f);
                int cell = row * ROW + 2 * column;
                integrate(ggx, outgoing.set(Scalars.sqrt(1 - cosine * cosine), 0, cosine), TABLE, cell);
                // The trapezoid rule on twice the cosine times the albedo.
                float weight = (column == SIDE - 1 ? 1 : 2) * column / (SIDE - 1f) / (SIDE - 1);
                TABLE[row * ROW + 2 * SIDE] += weight * TABLE[cell];
                TABLE[row * ROW + 2 * SIDE + 1] += weight * TABLE[cell + 1];
            }
        }
    }

    private GgxAlbedo() {}

    static float[] toArray() {
        return TABLE.clone();
    }

    static float at(float roughness, float cosine, float f0) {
        float place = Math.min(cosine, Scalars.BELOW_ONE) * (SIDE - 1);
        int column = (int) place;
        return Scalars.lerp(inColumn(roughness, column, f0), inColumn(roughness, column + 1, f0), place - column);
    }

    static float mean(float roughness, float f0) {
        return inColumn(roughness, SIDE, f0);
    }

    /** Adds the albedo at an F0 of 0 to an element, and that at 1 to the next. */
    static void integrate(Ggx ggx, Vector3f outgoing, float[] target, int index) {
        Vector3f halfVector = new Vector3f();
        Vector3f incoming = new Vector3f();
        for (int sample = 0; sample < SAMPLES; sample++) {
            if (Ggx.reflect(outgoing, ggx.spreadVndf(outgoing, sample, SAMPLES, halfVector), incoming).z > 0) {
                float weight = ggx.unshadowed(outgoing, incoming) / SAMPLES;
                target[index] += weight * Fresnel.schlickWeight(outgoing.dot(halfVector));
                target[index + 1] += weight;
            }
        }
    }

    private static float inColumn(float roughness, int column, float f0) {
        float place = Math.min(roughness, Scalars.BELOW_ONE) * (SIDE - 1);
        int row = (int) place;
        int cell = row * ROW + 2 * column;
        return Scalars.lerp(betweenRows(cell, place - row), betweenRows(cell + 1, place - row), f0);
    }

    private static float betweenRows(int cell, float fraction) {
        return Scalars.lerp(TABLE[cell], TABLE[cell + ROW], fraction);
    }

    /** The same look-ups for a block of paths. One thread's scratch memory. */
    static final class InLanes {
        private static final Lanes BELOW_ONE = Lanes.of(Scalars.BELOW_ONE);

        /** After each look-up, the albedo at an F0 of 1. */
        final Lanes ofMirror = new Lanes();

        private final int[] rowStarts = new int[Lanes.COUNT];
        private final Lanes rowFraction = new Lanes();
        private final Lanes f0 = new Lanes();
        private final Lanes scratch = new Lanes();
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
                int cell = rowStarts[lane] + 2 * column;
                float down = rowFraction.get(lane);
                destination.set(
                        lane, Scalars.lerp(betweenRows(cell, down), betweenRows(cell + 2, down), place - column));
                ofMirror.set(
                        lane, Scalars.lerp(betweenRows(cell + 1, down), betweenRows(cell + 3, down), place - column));
            }
            return destination.addProduct(ofMirror.sub(destination, scratch), f0);
        }

        Lanes mean(Lanes destination) {
            for (int lane = 0; lane < count; lane++) {
                int cell = rowStarts[lane] + 2 * SIDE;
                destination.set(lane, betweenRows(cell, rowFraction.get(lane)));
                ofMirror.set(lane, betweenRows(cell + 1, rowFraction.get(lane)));
            }
            return destination.addProduct(ofMirror.sub(destination, scratch), f0);
        }
    }
}
