package org.niftrace.core.internal.animation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.joml.Quaterniond;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CurveTest {
    private static final float[] TIMES = {1, 3};

    @ParameterizedTest
    @CsvSource({"STEP, 0, 10", "STEP, 2.99, 10", "STEP, 3, 20", "LINEAR, 1.5, 12.5", "LINEAR, 9, 20"})
    void aValueHoldsOutsideItsKeys(Curve.Interpolation interpolation, double seconds, double expected) {
        assertThat(new Curve(TIMES, new float[] {10, 20}, 1, interpolation).at(seconds))
                .containsExactly(expected);
    }

    @Test
    void aSplineReproducesACubicFromItsSlopes() {
        // The cube of the time, whose slopes at 1 and 3 are 3 and 27. The outer tangents must not count.
        Curve curve = new Curve(TIMES, new float[] {99, 1, 3, 27, 27, 99}, 1, Curve.Interpolation.CUBICSPLINE);

        assertThat(curve.at(1.5)[0]).isCloseTo(3.375, within(1e-12));
        assertThat(curve.at(2.5)[0]).isCloseTo(15.625, within(1e-12));
    }

    @Test
    void aRotationTurnsEvenlyAlongTheShorterArc() {
        float half = (float) Math.toRadians(60);
        float[] values = {0, 0, 0, 1, 0, 0, (float) -Math.sin(half), (float) -Math.cos(half)};

        Quaterniond rotation = new Curve(TIMES, values, 4, Curve.Interpolation.LINEAR).rotationAt(1.5);

        assertThat(rotation.transform(new Vector3d(1, 0, 0)).y).isCloseTo(Math.sin(Math.toRadians(30)), within(1e-6));
    }

    @Test
    void aStepFallsOnTheFrameThatItsRoundedTimeStandsFor() {
        for (int frame = 1; frame < 500; frame++) {
            Curve curve = new Curve(new float[] {0, frame / 24f}, new float[] {0, 1}, 1, Curve.Interpolation.STEP);

            assertThat(curve.at(frame / 24.0)).containsExactly(1);
            assertThat(curve.at((frame - 0.01) / 24)).containsExactly(0);
        }
    }
}
