package org.niftrace.splats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;

class HarmonicsTest {
    @Test
    void theBasisIsOrthonormal() {
        int directions = 4000;
        double[][] values = new double[16][directions];
        for (int harmonic = 0; harmonic < 16; harmonic++) {
            for (int at = 0; at < directions; at++) {
                values[harmonic][at] = valueOf(
                        harmonic,
                        Directions.uniformSphere((at + 0.5f) / directions, at * 0.618034f % 1, new Vector3f()));
            }
        }

        for (int pair = 0; pair < 256; pair++) {
            double[] first = values[pair / 16];
            double[] second = values[pair % 16];
            double sum = IntStream.range(0, directions)
                    .mapToDouble(at -> first[at] * second[at])
                    .sum();
            assertThat(sum * 4 * Math.PI / directions).isCloseTo(pair / 16 == pair % 16 ? 1 : 0, within(0.01));
        }
    }

    @Test
    void theOddOrdersAreNegativeAsInThePlyFiles() {
        Vector3f direction = new Vector3f(0.4f, 0.1f, 0.9f).normalize();

        assertThat(IntStream.range(0, 16).filter(harmonic -> valueOf(harmonic, direction) < 0))
                .containsExactly(1, 3, 5, 7, 9, 11, 13, 15);
    }

    private static double valueOf(int harmonic, Vector3f direction) {
        float[] splat = new float[SplatRecord.sizeOf(3)];
        splat[SplatRecord.ROTATION] = 1;
        splat[SplatRecord.HARMONICS + 3 * harmonic + 1] = 0.25f;
        return 4
                * (new Harmonics().colorOf(Splats.builder(3).add(splat).build(), 0, direction, new Vector3f()).y - 0.5);
    }
}
